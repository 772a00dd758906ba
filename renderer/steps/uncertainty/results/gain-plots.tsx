import type { ReactNode } from 'react';
import type { GainReport } from '../../../../src/workflow/uncertain/purified.ts';
import { LinePlot, type Series } from '../../../plots/index.ts';
import { Card } from '../../../ui/layout.tsx';
import { gapped, Plots } from './parts.tsx';

const TIME = { label: 'Time', unit: 's' };

/** One gain of a purified-output law, over frequency or over time. */
export function GainPlots({ gain }: { gain: GainReport }): ReactNode {
  const { curves, atMost, bandHz, horizon, from } = gain;
  const markers = atMost === null ? [] : [{ y: atMost, label: 'Limit' }];
  const include = atMost === null ? [] : [atMost];
  if (curves.kind === 'frequency') {
    const x = curves.frequencyHz;
    const [low, high] = [Math.max(x[0], bandHz?.[0] ?? 0), bandHz?.[1] ?? Infinity];
    const isPart = low > x[0] || high < x[x.length - 1];
    return (
      <Plots>
        <Card>
          <LinePlot
            title="Gain over frequency"
            series={[
              { id: 'law', label: 'With the law', x, y: gapped(curves.gain) },
              { id: 'without', label: 'Without the law', x, y: gapped(curves.withoutLaw) },
            ]}
            x={{ label: 'Frequency', unit: 'Hz', scale: 'log' }}
            y={{ label: 'Gain', include: [0, ...include] }}
            markers={markers}
            shaded={isPart ? [{ from: low, to: high, label: 'Band' }] : []}
          />
        </Card>
      </Plots>
    );
  }
  const { seconds: x, signal, impulse, worstCase } = curves;
  const inputs = (worstCase.disturbances.at(0) ?? []).map((_, j): Series => ({
    ...{ id: `d${j + 1}`, label: `d${j + 1}` },
    x: x.slice(0, worstCase.disturbances.length),
    y: worstCase.disturbances.map((row) => row[j]),
  }));
  const input = from === 'initial-state' ? 'Initial state' : 'Disturbance';
  return (
    <Plots>
      <Card>
        <LinePlot
          title={horizon === null ? 'Gain over time' : `Gain up to step ${horizon}`}
          series={[{ id: 'gain', label: 'With the law', x, y: curves.gain }]}
          x={TIME}
          y={{ label: 'Gain', include: [0, ...include] }}
          markers={markers}
        />
      </Card>
      <Card>
        <LinePlot
          title="Worst case"
          series={[{ id: 'response', label: signal, x, y: worstCase.response }, ...inputs]}
          x={TIME}
          y={{ label: 'Signal' }}
        />
      </Card>
      <Card>
        <LinePlot
          title={`Impulse responses of ${signal}`}
          series={impulse.map((y, j) => ({ id: `${j}`, label: `${input} ${j + 1}`, x, y }))}
          x={TIME}
          y={{ label: signal }}
        />
      </Card>
    </Plots>
  );
}
