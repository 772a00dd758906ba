import { useState, type ReactNode } from 'react';
import { chainParameters } from '../../../src/specify/chain/settings.ts';
import { rowTitle, type ComparedMethod } from '../../../src/workflow/compare-rows.ts';
import type { SynthResult } from '../../../src/workflow/results.ts';
import type { SweepResult } from '../../../src/workflow/sweep.ts';
import { costName } from '../../loop/cost.ts';
import { LinePlot, type Series } from '../../plots/index.ts';
import { call } from '../../state/call.ts';
import { resource, useResource } from '../../state/resource.ts';
import { SweepFigures, SweepPlot, SweepTable } from '../../studies/sweep-view.tsx';
import { Button } from '../../ui/button.tsx';
import { Figures } from '../../ui/figures.tsx';
import { formatGamma, formatNumber } from '../../ui/format.ts';
import { Card, CardGrid } from '../../ui/layout.tsx';
import { TableCard } from '../../ui/table-card.tsx';
import { OptimalityCheck } from './optimality.tsx';

interface GainPlotProps {
  readonly runId: number;
  readonly order?: number;
  readonly method?: ComparedMethod['method'];
  /** One for each case. */
  readonly labels?: readonly string[];
}

const gainCurves = resource(({ labels = ['Largest singular value'], ...of }: GainPlotProps) =>
  Promise.all(
    labels.map(async (label, plant): Promise<Series> => {
      const { frequencyHz, gains } = await call('closedLoopGain', { ...of, plant });
      return { id: `gain ${plant}`, label, x: frequencyHz, y: gains };
    }),
  ),
);

export function GainPlot({ runId, order, method, labels }: GainPlotProps): ReactNode {
  const {
    value: series = [],
    error,
    isLoading,
  } = useResource(gainCurves, { runId, order, method, labels });
  return (
    <Card>
      <LinePlot
        title={
          method
            ? `Closed loop: ${rowTitle({ method })}`
            : order === undefined
              ? 'Closed loop, from w to z'
              : `Closed loop at order ${order}`
        }
        {...{ series, error }}
        busy={isLoading}
        x={{ label: 'Frequency', unit: 'Hz', scale: 'log' }}
        y={{ label: 'Gain', include: [0] }}
      />
    </Card>
  );
}

export function SynthesisResult({
  runId,
  result,
}: {
  runId: number;
  result: SynthResult;
}): ReactNode {
  const { gamma, lowerBound, objective, hinfGamma, controller, cases, chain, limits = [] } = result;
  const parameters = chain ? chainParameters(chain) : [];
  return (
    <>
      <Figures
        figures={[
          {
            label: objective === 'h2' ? 'H2 norm' : 'Cost γ',
            value: formatGamma(gamma),
            note: cases ? `Run ${runId}, worst case` : `Run ${runId}`,
          },
          {
            label: `Best possible ${costName(objective)}`,
            value: formatGamma(lowerBound),
            note: 'For any controller',
          },
          ...(hinfGamma === undefined ? [] : [{ label: 'H∞ norm', value: formatGamma(hinfGamma) }]),
          { label: 'Controller states', value: String(controller.A.length) },
          ...limits.map(({ reached, limit, unit }) => ({
            label: 'Decay rate',
            value: reached === null ? 'No limit' : `${formatNumber(reached, 4)} ${unit}`,
            note: `At least ${formatNumber(limit, 4)} ${unit}`,
          })),
        ]}
      />
      <OptimalityCheck {...{ runId, result }} />
      <GainPlot runId={runId} labels={cases?.map(({ name }) => name)} />
      {cases && (
        <TableCard
          head={['Case', costName(objective)]}
          rows={cases.map((one) => [one.name, formatGamma(one.gamma)])}
        />
      )}
      {chain && (
        <TableCard
          head={['Parameter', 'Value']}
          rows={parameters.map(({ name, value = NaN, unit }) => [
            unit ? `${name} (${unit})` : name,
            formatNumber(value, 5),
          ])}
        />
      )}
    </>
  );
}

export function SweptResult({ runId, sweep }: { runId: number; sweep: SweepResult }): ReactNode {
  const [shown, setShown] = useState(sweep.knee ?? undefined);
  return (
    <>
      <SweepFigures sweep={sweep} />
      <CardGrid>
        <SweepPlot sweep={sweep} />
        <GainPlot runId={runId} order={shown} />
      </CardGrid>
      <SweepTable
        sweep={sweep}
        actionFor={(order) => (
          <Button disabled={order === shown} onClick={() => setShown(order)}>
            Show order {order}
          </Button>
        )}
      />
    </>
  );
}
