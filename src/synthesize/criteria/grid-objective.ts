import { largest, range, sum } from '../../base/numbers.ts';
import { kernels, withScratch } from '../../kernels/runtime.ts';
import type { Complex } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { disturbanceCount, errorCount, type ContinuousPlant } from '../../lti/generalized-plant.ts';
import { lowerLft } from '../../lti/interconnect.ts';
import { withGains, type ContinuousSystem } from '../../lti/state-space.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import { realized, type Candidate, type Evaluation } from '../../specify/structures/structure.ts';

/** The plant with K₀ already in the loop, and with its u and y still there for K − K₀. */
function closedAround(plant: ContinuousPlant, K0: ContinuousSystem): ContinuousSystem {
  const repeatingLast = (size: number, count: number): Matrix =>
    Matrix.identity(size).pickRows([...range(size), ...range(size).slice(size - count)]);
  const { rows, columns } = plant.system.D;
  return lowerLft(
    withGains(
      repeatingLast(rows, plant.measurements),
      plant.system,
      repeatingLast(columns, plant.controls).T,
    ),
    K0,
  );
}

/** The work space that `kernels.loopNorm` needs. */
export const loopNormWork = (
  count: number,
  nw: number,
  nz: number,
  nu: number,
  ny: number,
): number => 2 * (count + 36 * nz * nw + (nz + nw + ny) * (nu + ny));

function loopNorm(
  plant: ContinuousPlant,
  response: Float64Array,
  change: Float64Array,
  p: number,
): { value: number; slopes: Float64Array } {
  const [nw, nz, nu, ny] = [
    disturbanceCount(plant),
    errorCount(plant),
    plant.controls,
    plant.measurements,
  ];
  const count = change.length / (2 * nu * ny);
  return withScratch((space) => {
    const slopes = space.reserve(change.length);
    const work = space.reserve(loopNormWork(count, nw, nz, nu, ny));
    const value = kernels.loopNorm(
      count,
      nw,
      nz,
      nu,
      ny,
      space.put(response),
      space.put(change),
      p,
      slopes,
      work,
    );
    return { value, slopes: space.take(slopes, change.length) };
  });
}

/**
 * The logarithm of the p-norm of all closed-loop singular values at the points, over all plants, as a
 * function of the parameters. The plants are swept once, with the given controller in the loop: open,
 * their integrators would make the closed loop a difference of huge numbers at low frequency. p is even.
 */
export function gridObjective(
  plants: readonly ContinuousPlant[],
  around: Candidate,
  points: readonly Complex[],
  p: number,
): (parameters: readonly number[]) => Evaluation {
  const K0 = realized(around);
  const responses = plants.map((plant) => prepareSweep(closedAround(plant, K0))(points));
  const reference = around.structure.respond(around.parameters, points).values;
  return (parameters) => {
    const response = around.structure.respond(parameters, points);
    const change = response.values;
    for (let k = 0; k < change.length; k++) change[k] -= reference[k];
    const norms = plants.map((plant, index) => loopNorm(plant, responses[index], change, p));
    const worst = largest(norms.map(({ value }) => value));
    const shares = norms.map(({ value }) => Math.exp(p * (value - worst)));
    const total = sum(shares);
    const slopes = (): Float64Array =>
      norms.length === 1
        ? norms[0].slopes
        : norms.reduce(
            (all, norm, index) => all.plus(Matrix.row(norm.slopes), shares[index] / total),
            Matrix.zeros(1, change.length),
          ).data;
    return {
      value: Number.isFinite(worst) ? worst + Math.log(total) / p : worst,
      gradient: () => response.gradient(slopes()),
    };
  };
}
