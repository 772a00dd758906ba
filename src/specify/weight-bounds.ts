import { toRadPerSecond } from '../base/numbers.ts';
import { abs, complex } from '../linalg/complex.ts';
import { inContinuousTime } from '../lti/bilinear.ts';
import { responseEntry } from '../lti/frequency-response.ts';
import type { Model } from '../lti/state-space.ts';
import { systemResponse } from '../lti/sweep.ts';
import { valueOfFactors } from '../lti/zeros.ts';
import type { AxisGoals } from './goals.ts';
import { warpedHz } from './w-plane.ts';
import type { WeightName } from './weight-settings.ts';
import { axisWeights, hasAxisPoles } from './weights.ts';

/**
 * The gains, in the user's units, that a controller reaching `gamma` keeps one axis's four blocks below:
 * infinite for a block that has no weight. `model` is the first case. `KSG` stands for T too.
 */
export function weightBounds(
  { system }: Model,
  goals: AxisGoals,
  axis: number,
  gamma: number,
  frequencyHz: readonly number[],
): Record<'S' | 'SG' | 'KS' | 'KSG', number[]> {
  const [G, { Ts }] = [inContinuousTime(system), system];
  const gain = abs(responseEntry(systemResponse(G, [goals.bandwidthHz]), 0, axis, axis));
  const weights = axisWeights(goals, {
    gain,
    hasAxisPoles: goals.problem === 'mixed-sensitivity' && hasAxisPoles(G, goals.bandwidthHz),
    Ts,
  });
  const bounds = frequencyHz.map((hz) => {
    const point = complex(0, toRadPerSecond(warpedHz(hz, Ts)));
    const size = (name: WeightName): number => abs(valueOfFactors(weights[name], point));
    const [W1, W2, W3] = [size('s'), gain * size('ks'), size('t')];
    const [V1, V2] = [size('output'), size('input') / gain];
    return {
      S: gamma / (W1 * V1),
      SG: gamma / (Math.max(W1, W3) * V2),
      KS: gamma / (W2 * V1),
      KSG: gamma / Math.max(W2 * V2, W3 * V1),
    };
  });
  const of = (block: keyof (typeof bounds)[number]): number[] => bounds.map((at) => at[block]);
  return { S: of('S'), SG: of('SG'), KS: of('KS'), KSG: of('KSG') };
}
