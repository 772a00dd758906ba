// What the results of the studies are laid out with.
import type { ReactNode } from 'react';
import { Facts, type Fact } from '../../../ui/figures.tsx';
import { Card } from '../../../ui/layout.tsx';

interface TableProps {
  /** The first names the table. */
  readonly head: readonly string[];
  readonly rows: readonly (readonly [name: string, ...cells: ReactNode[]])[];
}

export function TableCard({ head, rows }: TableProps): ReactNode {
  return (
    <Card kind="flush">
      <div className="table-scroll" role="group" aria-label={head[0]} tabIndex={0}>
        <table className="table">
          <thead>
            <tr>
              {head.map((title, k) => (
                <th key={k} scope="col" className={k === 0 ? 'cell-text' : undefined}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([name, ...cells], i) => (
              <tr key={i}>
                <th scope="row">{name}</th>
                {cells.map((cell, k) => (
                  <td key={k}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}

export const FactsCard = ({ facts }: { facts: readonly Fact[] }): ReactNode => (
  <div className="card study-facts">
    <Facts facts={facts} />
  </div>
);

export const Plots = ({ children }: { children: ReactNode }): ReactNode => (
  <div className="card-grid study-plots">{children}</div>
);

/** A gap in a curve is stored as null. */
export const gapped = (values: readonly (number | null)[]): number[] =>
  values.map((value) => value ?? NaN);

export const orDash = (
  value: number | null | undefined,
  shown: (value: number) => string,
): string => (typeof value === 'number' ? shown(value) : '–');
