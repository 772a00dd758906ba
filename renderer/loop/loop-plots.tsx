import { memo, useMemo, type ReactNode } from 'react';
import { axisLoopGain } from '../../src/verify/loop-responses.ts';
import { BodePlot, type ResponseTrace } from '../plots/index.ts';
import { Card } from '../ui/layout.tsx';
import { complementOf, onAxis, tracesOf, type Band, type Loop } from './curves.ts';

const titles = {
  S: 'Sensitivity S',
  SG: 'Disturbance SG',
  KS: 'Effort KS',
  KSG: 'Tracking KSG',
  K: 'Controller K',
  T: 'Tracking T',
  L: 'Loop gain GK',
};

export const closedLoopBlocks = ['S', 'SG', 'KS', 'KSG'] as const;
export type Block = keyof typeof titles;

const NO_CONTROLLER = 'Shown once there is a controller';

interface LoopPlotProps {
  readonly loops: readonly Loop[];
  readonly band: Band;
  readonly busy?: boolean;
}

interface BlockPlotProps extends LoopPlotProps {
  readonly block: Block;
  /** `null` shows every input to every output. */
  readonly axis: number | null;
  readonly bounds?: readonly ResponseTrace[];
}

export const BlockPlot = memo(function BlockPlot(props: BlockPlotProps): ReactNode {
  const { loops, block, axis, bounds = [], band, busy } = props;
  const traces = useMemo(
    () =>
      tracesOf(loops, (all) => {
        const whole = block === 'T' ? complementOf(all.S) : all[block];
        return axis === null ? whole : onAxis(whole, axis);
      }),
    [loops, block, axis],
  );
  return (
    <Card kind={axis === null ? 'wide-plot' : 'plot'}>
      <BodePlot
        title={titles[block]}
        responses={[...traces, ...bounds]}
        phase={false}
        domainHz={band}
        busy={busy}
        emptyText={NO_CONTROLLER}
      />
    </Card>
  );
});

/** The loop gain that an axis sees with the others closed. */
export const useLoopGains = (loops: readonly Loop[], axis: number): ResponseTrace[] =>
  useMemo(
    () => tracesOf(loops, (all) => (all.L.outputs === 1 ? all.L : axisLoopGain(all, axis))),
    [loops, axis],
  );

interface LoopGainPlotProps extends LoopPlotProps {
  readonly axis: number;
  readonly crossoverHz?: number | null;
}

export const LoopGainPlot = memo(function LoopGainPlot(props: LoopGainPlotProps): ReactNode {
  const { loops, axis, band, busy, crossoverHz } = props;
  return (
    <Card kind="tall-plot">
      <BodePlot
        title="Open loop GK"
        responses={useLoopGains(loops, axis)}
        markers={crossoverHz ? [{ x: crossoverHz, label: 'Crossover' }] : []}
        domainHz={band}
        busy={busy}
        emptyText={NO_CONTROLLER}
      />
    </Card>
  );
});
