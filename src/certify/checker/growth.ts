// That a whole box is unstable, even in a mode that w or z misses. If A were stable and σ ≥ 0, then
// A·X + X·Aᵀ ≻ 2σ·X would make X negative definite, as would A·X·Aᵀ ≻ (1 + σ)·X in discrete time. So one v
// with vᵀ·X·v > 0 shows that it is not.
import { Balls } from './balls.ts';
import type { LoopProblem } from './certificate.ts';
import { closedLoop } from './closed-loop.ts';
import type { Box } from './cuts.ts';
import { withControllerStates } from './plants.ts';
import { enclose, Enclosure } from './polynomials.ts';
import { demand } from './rounding.ts';
import { isDominant } from './squares.ts';

/** Over a box, the closed loop's A is `scaled` over `delta`. */
export interface Dynamics {
  readonly scaled: Enclosure;
  readonly delta: Enclosure;
  readonly isDiscrete: boolean;
}

export function dynamicsOf(problem: LoopProblem, place: number, box: Box): Dynamics {
  const given = problem.plants.find((_, k) => k === place);
  demand(given !== undefined && 'A' in given, 'A box names no model.');
  const plant = withControllerStates(given, problem.states);
  const ranges = problem.region.parameters.map(({ name }, k) => ({
    name,
    low: box[k][0],
    high: box[k][1],
  }));
  const { loop, delta } = closedLoop(plant, enclose(problem.controller, ranges));
  const n = plant.A.rows;
  return { scaled: loop.window(0, 0, n, n), delta, isDiscrete: given.Ts !== null };
}

/** The evidence is σ, v, and then the lower triangle of X by rows. */
export function isGrowing(
  { scaled, delta, isDiscrete }: Dynamics,
  [sigma, ...numbers]: readonly number[],
): boolean {
  const n = scaled.rows;
  if (!(sigma >= 0) || n === 0 || numbers.length !== (n * (n + 3)) / 2) return false;
  const below = (i: number, j: number): number => numbers[n + (i * (i + 1)) / 2 + j];
  const v = Enclosure.constant(Balls.exact(n, 1, (i) => numbers[i]));
  const X = Enclosure.constant(Balls.exact(n, n, (i, j) => below(Math.max(i, j), Math.min(i, j))));
  const held = delta.times(delta).times(X);
  const rise = isDiscrete
    ? scaled.times(X).times(scaled.T).minus(held)
    : delta.times(scaled.times(X));
  return (
    isDominant(v.T.times(X).times(v)) &&
    isDominant(rise.minus(Enclosure.constant(sigma).times(held)))
  );
}
