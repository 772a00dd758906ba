import { Fragment, type ReactNode } from 'react';

export interface Figure {
  readonly label: string;
  readonly value: string;
  readonly note?: string;
}

/** The headline numbers of a screen. */
export function Figures({
  figures,
  isDimmed,
}: {
  figures: readonly Figure[];
  isDimmed?: boolean;
}): ReactNode {
  return (
    <dl className={isDimmed ? 'card figures figures-dimmed' : 'card figures'}>
      {figures.map(({ label, value, note }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd className="figure-value">{value}</dd>
          {note && (
            <dd className="figure-note truncated" title={note}>
              {note}
            </dd>
          )}
        </div>
      ))}
    </dl>
  );
}

export type Fact = readonly [label: string, value: ReactNode];

export function Facts({ facts }: { facts: readonly Fact[] }): ReactNode {
  return (
    <dl className="facts">
      {facts.map(([label, value]) => (
        <Fragment key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
