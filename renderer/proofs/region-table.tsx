import type { ReactNode } from 'react';
import type { Parameter, Region } from '../../src/certify/checker/certificate.ts';
import { formatNumber } from '../ui/format.ts';
import { Card } from '../ui/layout.tsx';
import './proofs.css';

const DIGITS = 6;

interface RegionTableProps {
  readonly region: Omit<Region, 'parameters'> & {
    readonly parameters: readonly (Parameter & { readonly unit?: string })[];
  };
  /** Each has a value for every parameter, and gets a column. */
  readonly points?: readonly (readonly [title: string, values: readonly (number | null)[]])[];
}

/** The region that a certificate covers. */
export function RegionTable({ region, points = [] }: RegionTableProps): ReactNode {
  const conditions = [
    ...(region.nonNegative ?? []).map((rows) =>
      rows.length === 1
        ? `${rows[0][0]} ≥ 0`
        : `[${rows.map((row) => row.join(', ')).join('; ')}] ⪰ 0`,
    ),
    ...(region.zero ?? []).map((formula) => `${formula} = 0`),
  ];
  return (
    <Card kind="flush">
      <div className="table-scroll region-table" role="group" aria-label="Region" tabIndex={0}>
        <table className="table">
          <thead>
            <tr>
              <th scope="col" className="cell-text">
                {region.shape === 'ball' ? 'Region: the ball that touches' : 'Region'}
              </th>
              {['From', 'To', ...points.map(([title]) => title)].map((head) => (
                <th key={head} scope="col">
                  {head}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {region.parameters.map(({ name, unit, low, high }, k) => (
              <tr key={name}>
                <th scope="row">
                  {name} {unit && <span className="hint">{unit}</span>}
                </th>
                {[low, high, ...points.map(([, values]) => values[k])].map((value, column) => (
                  <td key={column}>{formatNumber(value ?? NaN, DIGITS)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {conditions.length > 0 && (
          <p className="hint region-conditions">Only where {conditions.join(', and ')}.</p>
        )}
      </div>
    </Card>
  );
}
