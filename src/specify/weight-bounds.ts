import { toRadPerSecond } from '../base/numbers.ts';
import { abs, complex } from '../linalg/complex.ts';
import { responseEntry } from '../lti/frequency-response.ts';
import type { Model } from '../lti/state-space.ts';
import { modelResponse, prepareSweep } from '../lti/sweep.ts';
import { effortWeight } from './four-block.ts';
import type { AxisGoals } from './goals.ts';

/** The gains, in the user's units, that a controller reaching `gamma` keeps one axis's four blocks below. */
export function weightBounds(
  model: Model,
  goals: AxisGoals,
  axis: number,
  gamma: number,
  frequencyHz: readonly number[],
): Record<'S' | 'SG' | 'KS' | 'KSG', number[]> {
  const gain = abs(responseEntry(modelResponse(model, [goals.bandwidthHz]), 0, axis, axis));
  const W2 = prepareSweep(
    effortWeight({ rollOff: toRadPerSecond(goals.rollOffHz), rollOffOrder: goals.rollOffOrder }),
  )(frequencyHz.map((hz) => complex(0, toRadPerSecond(hz))));
  const S = frequencyHz.map((hz) => (2 * gamma) / Math.hypot(1, goals.integratorHz / hz));
  const KSG = frequencyHz.map((_, k) => gamma / Math.hypot(W2[2 * k], W2[2 * k + 1]));
  return { S, SG: S.map((bound) => bound * gain), KS: KSG.map((bound) => bound / gain), KSG };
}
