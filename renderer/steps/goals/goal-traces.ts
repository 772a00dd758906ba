import { logSpaced } from '../../../src/base/numbers.ts';
import { complex } from '../../../src/linalg/complex.ts';
import { buildResponse } from '../../../src/lti/frequency-response.ts';
import { mergedGrids } from '../../../src/lti/root-grid.ts';
import type { Model } from '../../../src/lti/state-space.ts';
import { goalsPerAxis } from '../../../src/specify/goals.ts';
import { peakWidthHz } from '../../../src/specify/own-weights.ts';
import { weightBounds } from '../../../src/specify/weight-bounds.ts';
import { requireReachable } from '../../../src/workflow/design-checks.ts';
import { aimedGamma } from '../../loop/cost.ts';
import type { Band } from '../../loop/curves.ts';
import type { Problem } from '../../loop/gates.tsx';
import { closedLoopBlocks, type Block } from '../../loop/loop-plots.tsx';
import type { ResponseTrace } from '../../plots/index.ts';
import { messageOf } from '../../ui/message-of.ts';
import type { Goals } from './goal-edits.ts';

const [RECIPE_POINTS, OWN_WEIGHT_POINTS] = [80, 400];
/** From a peak's frequency, in its widths. */
const AROUND_PEAK = [0, 0.25, 0.5, 1, 2, 4].flatMap((widths) => [-widths, widths]);

/** The bound that the weights set on each block that has one, or why the weights are unusable. */
export function goalTraces(
  model: Model,
  goals: Goals,
  axis: number,
  [low, high]: Band,
): { traces: Partial<Record<Block, ResponseTrace>>; refusal?: string } {
  try {
    const all = goalsPerAxis(goals, model.system.D.rows);
    const { peaks = [], weights } = all[axis];
    const grid = mergedGrids(
      logSpaced(low, high, weights ? OWN_WEIGHT_POINTS : RECIPE_POINTS),
      peaks
        .flatMap((peak) => AROUND_PEAK.map((widths) => peak.hz + widths * peakWidthHz(peak)))
        .filter((hz) => hz > low && hz < high),
    );
    const bounds = weightBounds(model, all[axis], axis, aimedGamma(all), grid);
    const traces = closedLoopBlocks
      .filter((block) => bounds[block].some(Number.isFinite))
      .map((block): [Block, ResponseTrace] => {
        const response = buildResponse(grid, 1, 1, (point) => complex(bounds[block][point]));
        return [block, { id: 'bound', label: 'Goal', role: 'bound', response }];
      });
    return { traces: Object.fromEntries(traces) };
  } catch (error) {
    return { traces: {}, refusal: messageOf(error) };
  }
}

/** Throws the solver's own complaint about goals that it would refuse. */
export function requireUsable({ cases, inputs, goals: saved }: Problem, goals: Goals): void {
  const all = goalsPerAxis(goals, saved.length);
  requireReachable(cases, all, inputs.target);
  all.forEach((own, axis) => weightBounds(cases[0].model, own, axis, 1, []));
}
