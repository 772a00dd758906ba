import type { ReactNode } from 'react';
import { Card } from './layout.tsx';

interface TableProps {
  /** The first names the table. */
  readonly head: readonly string[];
  readonly rows: readonly (readonly [name: ReactNode, ...cells: ReactNode[]])[];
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
