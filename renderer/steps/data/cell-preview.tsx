import type { ReactNode } from 'react';
import type { TableLayout, TablePreview } from '../../../src/formats/response-table.ts';
import { formatCount } from '../../ui/format.ts';
import { Card } from '../../ui/layout.tsx';
import { Badge } from '../../ui/tone.tsx';
import { columnNames, roleNames } from './columns.ts';
import './data.css';

export function CellPreview({
  cells,
  layout,
}: {
  cells: TablePreview;
  layout: TableLayout | null;
}): ReactNode {
  const names = columnNames(cells);
  return (
    <Card kind="flush">
      <div className="card-header">
        <h2>In the file</h2>
        <span className="hint">
          First {cells.rows.length} of {formatCount(cells.dataRows)} rows, from line{' '}
          {cells.firstDataLine}
        </span>
      </div>
      <div className="table-scroll cell-preview" role="group" aria-label="First rows" tabIndex={0}>
        <table className="table">
          <thead>
            <tr>
              {names.map((name, k) => {
                const role = layout?.columns.at(k)?.role;
                return (
                  <th key={k} scope="col">
                    {role && (
                      <Badge tone={role === 'ignored' ? 'neutral' : 'info'}>
                        {roleNames[role]}
                      </Badge>
                    )}{' '}
                    {name || `Column ${k + 1}`}
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            {cells.rows.map((row, line) => (
              <tr key={line}>
                {names.map((_, k) => (
                  <td key={k}>{row[k]}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
