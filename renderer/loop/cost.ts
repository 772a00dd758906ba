// What the figure that tuning minimizes is called, and what its value says.
import type { AxisGoals } from '../../src/specify/goals.ts';
import type { ObjectiveName } from '../../src/synthesize/objectives.ts';
import { gammaScale } from '../../src/verify/gamma-scale.ts';

export const costName = (objective?: ObjectiveName): string =>
  objective === 'h2' ? 'H2 norm' : 'γ';

/** The γ that goals are drawn at. Bounds at the γ reached would rise with a poor controller, and always look met. */
export const aimedGamma = (goals: readonly AxisGoals[]): number =>
  gammaScale(goals, null).sound ?? 1;

export function describeGamma(
  goals: readonly AxisGoals[],
  gamma: number | undefined,
  lowerBound: number | null,
): string {
  const { sound, demanding } = gammaScale(goals, lowerBound);
  if (gamma !== undefined && gamma > demanding) return 'Misses the goals';
  if (sound === null) return 'For your own weights';
  return gamma === undefined ? `Near ${sound} is sound` : 'A sound design';
}
