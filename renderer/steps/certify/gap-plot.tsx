import type { ReactNode } from 'react';
import { LinePlot, type AxisSpec, type Series } from '../../plots/index.ts';

/** The first controllers can be far worse; above this multiple of the best they would flatten the rest. */
const WIDEST_SPAN = 3;
/** Of the best, so that a closed gap looks closed. */
const LEAST_SPAN = 0.01;

interface GapPlotProps {
  readonly name: string;
  readonly x: AxisSpec;
  readonly work: readonly number[];
  readonly gammas: readonly (number | null)[];
  readonly bounds: readonly number[];
  readonly boundLabel: string;
  readonly busy?: boolean;
}

/** The best controller from above, and the bound from below. */
export function GapPlot({
  name,
  x,
  work,
  gammas,
  bounds,
  boundLabel,
  busy,
}: GapPlotProps): ReactNode {
  const best = gammas.at(-1) ?? null;
  const ceiling = WIDEST_SPAN * (best ?? Infinity);
  const points = x.isWhole || work.length === 1 ? 'joined' : undefined;
  const series: Series[] = [
    {
      ...{ id: 'best', label: 'Best found', color: 2, points, x: work },
      y: gammas.map((gamma) => (gamma !== null && gamma <= ceiling ? gamma : NaN)),
    },
    {
      ...{ id: 'bound', label: boundLabel, color: 0, points, x: work },
      y: bounds.map((bound) => (bound > 0 ? bound : NaN)),
    },
  ];
  return (
    <LinePlot
      title="The gap"
      {...{ series, x, busy }}
      y={{ label: name, include: best === null ? [] : [best * (1 - LEAST_SPAN)] }}
      emptyText="Nothing was found"
    />
  );
}
