import type { ReactNode } from 'react';
import type { LimitReport } from '../../../src/verify/hard-limits.ts';
import type { DesignResult } from '../../../src/workflow/results.ts';
import type { Design } from '../../state/resources.ts';
import { Facts } from '../../ui/figures.tsx';
import { formatDb, formatNumber, formatRoughHz } from '../../ui/format.ts';
import { Panel } from '../../ui/layout.tsx';
import { Outcome } from './margin-panels.tsx';

const amount = (value: number, unit: LimitReport['unit']): string =>
  `${formatNumber(value, 4)}${unit === '°' ? '' : ' '}${unit}`;

function describeDemand({ kind, limit, unit, hz, case: name }: LimitReport, cases: number): string {
  const sense = kind === 'bound' || kind === 'maxSensitivityDb' ? 'most' : 'least';
  const where = kind === 'bound' && hz !== null ? ` at ${formatRoughHz(hz)}` : '';
  return `At ${sense} ${amount(limit, unit)}${where}${cases > 1 && name ? `, worst on ${name}` : ''}`;
}

/** Each hard limit where it is nearest to being broken. */
export function LimitsPanel({
  design: { result, settings },
  isCurrent,
}: {
  design: Design;
  isCurrent: boolean;
}): ReactNode {
  const { limits, margins, cases } = result;
  if (!limits) return null;
  const bounds = settings.limits?.bounds ?? [];
  const firstBound = limits.length - bounds.length;
  return (
    <Panel title="Hard limits">
      <table className="table">
        <tbody>
          {limits.map((report, k) => (
            <tr key={k}>
              <th scope="row" className="cell-wrapping">
                {k < firstBound
                  ? report.name
                  : `Bound ${k - firstBound + 1} on ${bounds[k - firstBound].response}`}
                <div className="hint">{describeDemand(report, cases.length)}</div>
              </th>
              <td>
                {!margins.stable
                  ? '–'
                  : report.reached === null
                    ? 'No limit'
                    : amount(report.reached, report.unit)}
              </td>
              <td>
                <Outcome passes={report.met} isCurrent={isCurrent} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Panel>
  );
}

/** What the loop makes of each disturbance that has a peak. */
export function RejectionPanel({
  result,
  axis,
}: {
  result: DesignResult;
  axis: number;
}): ReactNode {
  const own = result.rejections?.filter((one) => one.axis === axis + 1) ?? [];
  if (own.length === 0 || !result.margins.stable) return null;
  return (
    <Panel title="Sensitivity at the peaks">
      <Facts
        facts={own.map(({ hz, sensitivityDb }, k) => [
          `Peak ${k + 1}, at ${formatRoughHz(hz)}`,
          formatDb(sensitivityDb),
        ])}
      />
    </Panel>
  );
}
