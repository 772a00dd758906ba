import { kernels, withScratch } from '../../kernels/runtime.ts';
import type { Complex } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { disturbanceCount, errorCount, type ContinuousPlant } from '../../lti/generalized-plant.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import { realized, type Candidate, type Evaluation } from '../../specify/structures/structure.ts';
import { closedAround } from '../tuner/loops.ts';
import { logNorm } from './criterion.ts';

/** The sizes of w, z, u and y. */
type LoopSizes = readonly [nw: number, nz: number, nu: number, ny: number];

/** The logarithm of the p-norm of a swept loop's singular values under a change of K, and its slopes. */
export function loopNorm(
  [nw, nz, nu, ny]: LoopSizes,
  response: Float64Array,
  change: Float64Array,
  p: number,
): { value: number; slopes: Float64Array } {
  const count = change.length / (2 * nu * ny);
  return withScratch((space) => {
    const slopes = space.reserve(change.length);
    const work = space.reserve(2 * (count + 36 * nz * nw + (nz + nw + ny) * (nu + ny)));
    const [P, K] = [space.put(response), space.put(change)];
    const value = kernels.loopNorm(count, nw, nz, nu, ny, P, K, p, slopes, work);
    return { value, slopes: space.take(slopes, change.length) };
  });
}

/** One plant's `loopNorm` at the points, as a function of K − K₀. */
function sweptLoop(
  plant: ContinuousPlant,
  K0: ContinuousSystem,
  points: readonly Complex[],
  p: number,
  weights: readonly number[] = [],
): (change: Float64Array) => ReturnType<typeof loopNorm> {
  const { controls: nu, measurements: ny } = plant;
  const [nw, nz] = [disturbanceCount(plant), errorCount(plant)];
  const response = prepareSweep(closedAround(plant, K0))(points);
  const [perPoint, ofErrors] = [2 * (nz + ny) * (nw + nu), 2 * nz * (nw + nu)];
  weights.forEach((weight, k) => {
    for (let at = 0; at < ofErrors; at++) response[k * perPoint + at] *= Math.sqrt(weight);
  });
  return (change) => loopNorm([nw, nz, nu, ny], response, change, p);
}

/**
 * The logarithm of the p-norm of all closed-loop singular values at the points, over all plants, as a
 * function of the parameters. The plants are swept once, with the given controller in the loop: open,
 * their integrators would make the closed loop a difference of huge numbers at low frequency. p is even.
 * With the `weights` of a quadrature rule, each plant counts by √(Σ weight·‖T‖²): its H2 norm.
 */
export function gridObjective(
  plants: readonly ContinuousPlant[],
  around: Candidate,
  points: readonly Complex[],
  p: number,
  weights?: readonly number[],
): (parameters: readonly number[]) => Evaluation {
  const K0 = realized(around);
  const loops = plants.map((plant) => sweptLoop(plant, K0, points, weights ? 2 : p, weights));
  const reference = around.structure.respond(around.parameters, points).values;
  return (parameters) => {
    const response = around.structure.respond(parameters, points);
    const change = response.values;
    for (let k = 0; k < change.length; k++) change[k] -= reference[k];
    const norms = loops.map((loop) => loop(change));
    const { value, shares, total } = logNorm(norms, p);
    const slopes = (): Float64Array =>
      norms.length === 1
        ? norms[0].slopes
        : norms.reduce(
            (all, norm, index) => all.plus(Matrix.row(norm.slopes), shares[index] / total),
            Matrix.zeros(1, change.length),
          ).data;
    return { value, gradient: () => response.gradient(slopes()) };
  };
}
