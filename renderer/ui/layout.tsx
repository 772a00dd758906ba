import { useId, type ReactNode } from 'react';
import { LinkedPlots } from '../plots/index.ts';
import './layout.css';

interface ScreenProps {
  /** The `Panel`s down the side. */
  readonly panels: ReactNode;
  /** The step's main action, kept in view below the panels. */
  readonly footer?: ReactNode;
  readonly children: ReactNode;
}

/** The body of a step. Its frequency plots share one cursor and zoom. */
export function Screen({ panels, footer, children }: ScreenProps): ReactNode {
  return (
    <div className="screen">
      <div className="inspector">
        <div className="inspector-panels" role="group" aria-label="Settings" tabIndex={0}>
          {panels}
        </div>
        {footer && <div className="inspector-footer">{footer}</div>}
      </div>
      <div className="canvas">
        <LinkedPlots>{children}</LinkedPlots>
      </div>
    </div>
  );
}

interface PanelProps {
  readonly title: string;
  /** A badge or a small button beside the title. */
  readonly aside?: ReactNode;
  readonly children: ReactNode;
}

export function Panel({ title, aside, children }: PanelProps): ReactNode {
  const id = useId();
  return (
    <section className="panel" aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

interface CardProps {
  /** `plot` takes the room that is left; `flush` has no padding, for a table. */
  readonly kind?: 'plot' | 'tall-plot' | 'wide-plot' | 'short-plot' | 'flush';
  readonly children: ReactNode;
}

export function Card({ kind = 'plot', children }: CardProps): ReactNode {
  return <div className={`card card-${kind}`}>{children}</div>;
}

/** Cards in two columns. Dimmed ones show what is no longer current. */
export function CardGrid({
  children,
  isDimmed,
}: {
  children: ReactNode;
  isDimmed?: boolean;
}): ReactNode {
  return <div className={isDimmed ? 'card-grid card-grid-dimmed' : 'card-grid'}>{children}</div>;
}
