import { useMemo, type ReactNode } from 'react';
import { describeLimit, type LimitReport } from '../../src/verify/hard-limits.ts';
import type { SweepResult } from '../../src/workflow/sweep.ts';
import { costName } from '../loop/cost.ts';
import { LinePlot, type Series } from '../plots/index.ts';
import { Figures } from '../ui/figures.tsx';
import { formatGamma } from '../ui/format.ts';
import { Card } from '../ui/layout.tsx';
import { Badge } from '../ui/tone.tsx';
import './studies.css';

type Orders = SweepResult['orders'];

const hasLimits = ({ orders }: SweepResult): boolean => orders[0].meetsLimits !== undefined;

function seriesOf(sweep: SweepResult): Series[] {
  const { orders, lowerBound } = sweep;
  const within = orders.filter(({ meetsLimits = true }) => meetsLimits);
  const curve = (id: 'gamma' | 'reducedGamma', label: string, shown: Orders): Series => ({
    ...{ id, label },
    x: shown.flatMap((one) => (one[id] === null ? [] : one.order)),
    y: shown.flatMap((one) => one[id] ?? []),
  });
  const curves = [
    curve('gamma', hasLimits(sweep) ? 'Tuned, within the limits' : 'Tuned', within),
    curve('reducedGamma', 'Reduced', orders),
  ];
  if (!lowerBound) return curves;
  const x = orders.map(({ order }) => order);
  return [
    ...curves,
    { id: 'bound', label: 'Full order', role: 'bound', x, y: x.map(() => lowerBound) },
  ];
}

export function SweepFigures({
  sweep,
  isDimmed,
}: {
  sweep: SweepResult;
  isDimmed?: boolean;
}): ReactNode {
  const { orders, knee, value, lowerBound } = sweep;
  const norm = costName(sweep.objective);
  const atKnee = orders.find(({ order }) => order === knee)?.gamma;
  return (
    <Figures
      isDimmed={isDimmed}
      figures={[
        { label: 'Knee', value: `Order ${knee ?? '–'}`, note: 'Higher ones gain little' },
        { label: `${norm} at the knee`, value: formatGamma(atKnee) },
        {
          label: `Lowest ${norm}`,
          value: formatGamma(value),
          note: hasLimits(sweep) && knee !== null ? 'Within the limits' : 'In this sweep',
        },
        {
          label: `Best possible ${norm}`,
          value: formatGamma(lowerBound),
          note: sweep.direct ? 'On the model, not the lines' : 'For any controller',
        },
      ]}
    />
  );
}

export function SweepPlot({ sweep }: { sweep: SweepResult }): ReactNode {
  const series = useMemo(() => seriesOf(sweep), [sweep]);
  const knee = sweep.orders.find(({ order }) => order === sweep.knee);
  const norm = costName(sweep.objective);
  return (
    <Card>
      <LinePlot
        title={`${norm} against order`}
        series={series}
        x={{ label: 'Order', isWhole: true }}
        y={{ label: norm, scale: 'log' }}
        markers={knee?.gamma ? [{ x: knee.order, y: knee.gamma, label: 'Knee' }] : []}
      />
    </Card>
  );
}

function LimitsVerdict({ limits }: { limits: readonly LimitReport[] }): ReactNode {
  const broken = limits.filter(({ met }) => !met).map(({ name }) => name);
  return (
    <span title={limits.map(describeLimit).join('\n')}>
      {broken.length === 0 ? (
        <Badge tone="success">Met</Badge>
      ) : (
        <Badge tone="warning">Not met: {broken.join(', ')}</Badge>
      )}
    </span>
  );
}

interface SweepTableProps {
  readonly sweep: SweepResult;
  /** What can be done with an order's controller. */
  readonly actionFor: (order: number) => ReactNode;
}

export function SweepTable({ sweep, actionFor }: SweepTableProps): ReactNode {
  return (
    <Card kind="flush">
      <div className="table-scroll sweep-table">
        <table className="table" aria-label="Orders">
          <thead>
            <tr>
              <th scope="col" className="cell-text">
                Order
              </th>
              <th scope="col">Tuned</th>
              <th scope="col" title="The best closed-loop reduction of a full-order controller">
                Reduced
              </th>
              <th scope="col" title="The same without its unstable modes">
                Made stable
              </th>
              {hasLimits(sweep) && <th scope="col">Hard limits</th>}
              <th scope="col">
                <span className="spoken">Controller</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {sweep.orders.map(
              ({ order, gamma, reducedGamma, stabilizedGamma, controller, limits }) => (
                <tr key={order}>
                  <th scope="row">
                    {order} {order === sweep.knee && <Badge tone="info">Knee</Badge>}
                  </th>
                  <td>{formatGamma(gamma)}</td>
                  <td>{formatGamma(reducedGamma)}</td>
                  <td>{formatGamma(stabilizedGamma)}</td>
                  {hasLimits(sweep) && <td>{limits && <LimitsVerdict limits={limits} />}</td>}
                  <td>
                    {controller ? actionFor(order) : <span className="hint">None stabilizes</span>}
                  </td>
                </tr>
              ),
            )}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
