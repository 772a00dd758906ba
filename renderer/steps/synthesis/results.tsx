import { useMemo, useState, type ReactNode } from 'react';
import type { SynthResult } from '../../../src/workflow/results.ts';
import type { SweepResult } from '../../../src/workflow/sweep.ts';
import { costName } from '../../loop/cost.ts';
import { LinePlot, type Series } from '../../plots/index.ts';
import { call } from '../../state/call.ts';
import { resource, useResource } from '../../state/resource.ts';
import { SweepFigures, SweepPlot, SweepTable } from '../../studies/sweep-view.tsx';
import { Button } from '../../ui/button.tsx';
import { Figures } from '../../ui/figures.tsx';
import { formatGamma } from '../../ui/format.ts';
import { Card, CardGrid } from '../../ui/layout.tsx';

const gainCurves = resource((of: { runId: number; order?: number }) => call('closedLoopGain', of));

function GainPlot({ runId, order }: { runId: number; order?: number }): ReactNode {
  const { value, error, isLoading } = useResource(gainCurves, { runId, order });
  const series = useMemo(
    (): Series[] =>
      value
        ? [{ id: 'gain', label: 'Largest singular value', x: value.frequencyHz, y: value.gains }]
        : [],
    [value],
  );
  return (
    <Card>
      <LinePlot
        title={order === undefined ? 'Closed loop, from w to z' : `Closed loop at order ${order}`}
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
  const { gamma, lowerBound, objective, hinfGamma, controller } = result;
  return (
    <>
      <Figures
        figures={[
          {
            label: objective === 'h2' ? 'H2 norm' : 'Cost γ',
            value: formatGamma(gamma),
            note: `Run ${runId}`,
          },
          {
            label: `Best possible ${costName(objective)}`,
            value: formatGamma(lowerBound),
            note: 'For any controller',
          },
          ...(hinfGamma === undefined ? [] : [{ label: 'H∞ norm', value: formatGamma(hinfGamma) }]),
          { label: 'Controller states', value: String(controller.A.length) },
        ]}
      />
      <GainPlot runId={runId} />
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
