import type { ReactNode } from 'react';
import { recheckTable } from '../../../src/export/recheck-table.ts';
import type { ExportOutcome } from '../../../src/workflow/export.ts';
import { Card } from '../../ui/layout.tsx';

export function RecheckCard({ outcome }: { outcome: ExportOutcome }): ReactNode {
  const { head, rows } = recheckTable(outcome);
  return (
    <Card kind="flush">
      <div className="table-scroll export-recheck" role="group" aria-label="Recheck" tabIndex={0}>
        <table className="table">
          <caption>Rechecked with the rounded coefficients, on the worst case and axis</caption>
          <thead>
            <tr>
              {head.map((title, k) => (
                <th key={title} scope="col" className={k < 2 ? 'cell-text' : undefined}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([target, ...cells]) => (
              <tr key={target}>
                <th scope="row">{target}</th>
                {cells.map((cell, k) => (
                  <td key={k} className={k === 0 ? 'cell-text' : undefined}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
