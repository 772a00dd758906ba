import { useState, type ReactNode } from 'react';
import type { CompareResult } from '../../../src/workflow/compare.ts';
import { describeEnding, rowTitle } from '../../../src/workflow/compare-rows.ts';
import { Button } from '../../ui/button.tsx';
import { Figures } from '../../ui/figures.tsx';
import { formatGamma } from '../../ui/format.ts';
import { Card } from '../../ui/layout.tsx';
import { Badge } from '../../ui/tone.tsx';
import { GainPlot } from './results.tsx';

/** What each method said, under its name. */
export const methodNotes = ({ rows }: CompareResult): string[] =>
  rows.flatMap((row) =>
    [...(row.message === null ? [] : [row.message]), ...row.remarks].map(
      (note) => `${rowTitle(row)}: ${note}`,
    ),
  );

export function ComparedResult({
  runId,
  result,
}: {
  runId: number;
  result: CompareResult;
}): ReactNode {
  const { rows, value, order, lowerBound } = result;
  const best = rows.findLast(({ gamma }) => gamma !== null && gamma === value);
  const [shown, setShown] = useState(best ?? rows.find(({ controller }) => controller));
  return (
    <>
      <Figures
        figures={[
          {
            label: `Lowest γ at order ${order}`,
            value: formatGamma(value),
            note: `Run ${runId}${best ? `, ${rowTitle(best)}` : ''}`,
          },
          { label: 'Best possible γ', value: formatGamma(lowerBound), note: 'For any controller' },
        ]}
      />
      <Card kind="flush">
        <div className="table-scroll compared-table">
          <table className="table" aria-label="Methods compared">
            <thead>
              <tr>
                <th scope="col" className="cell-text">
                  Method
                </th>
                {['States', 'γ', 'γ / best possible', 'Time (s)'].map((head) => (
                  <th key={head} scope="col">
                    {head}
                  </th>
                ))}
                <th scope="col" className="cell-text">
                  Ending
                </th>
                <th scope="col">
                  <span className="spoken">Closed loop</span>
                </th>
              </tr>
            </thead>
            <tbody>
              {rows.map((row) => (
                <tr key={row.method}>
                  <th scope="row">{rowTitle(row)}</th>
                  <td>{row.controller?.A.length ?? '–'}</td>
                  <td>{row.gamma === null ? '–' : formatGamma(row.gamma)}</td>
                  <td>{row.ratio?.toFixed(3) ?? '–'}</td>
                  <td>{row.seconds?.toFixed(2) ?? '–'}</td>
                  <td className="cell-text" title={row.message ?? undefined}>
                    {row.ending === 'finished' ? (
                      describeEnding(row)
                    ) : (
                      <Badge tone="warning">{describeEnding(row)}</Badge>
                    )}
                  </td>
                  <td>
                    {row.controller && (
                      <Button
                        variant="quiet"
                        disabled={row.method === shown?.method}
                        aria-label={`Show ${rowTitle(row)}`}
                        onClick={() => setShown(row)}
                      >
                        Show
                      </Button>
                    )}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </Card>
      {shown && <GainPlot runId={runId} method={shown.method} />}
    </>
  );
}
