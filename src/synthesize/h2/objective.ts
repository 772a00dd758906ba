// The tuner's stand-in for the H2 norm: its integral over frequency by a fixed quadrature rule.
import { largest, range, sum } from '../../base/numbers.ts';
import { kernels, withScratch } from '../../kernels/runtime.ts';
import { abs, complex } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { disturbanceCount, errorCount, type ContinuousPlant } from '../../lti/generalized-plant.ts';
import { lowerLft } from '../../lti/interconnect.ts';
import { channels } from '../../lti/state-space.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import {
  realized,
  type Candidate,
  type Evaluation,
  type Structure,
} from '../../specify/structures/structure.ts';
import { loopNormWork } from '../criteria/grid-objective.ts';
import { heldPart, withHeldFeedthrough, type HeldFeedthrough } from './feedthrough.ts';
import type { QuadratureNode } from './quadrature.ts';

/** So many times above the highest point, a response is its feedthrough. */
const FAR_ABOVE = 1e12;

/** The same family with its feedthrough held. */
export const withHeldResponse = (structure: Structure, held: HeldFeedthrough): Structure => ({
  lower: structure.lower,
  upper: structure.upper,
  realize: (parameters) => withHeldFeedthrough(structure.realize(parameters), held),
  respond(parameters, points) {
    const { rows, columns } = held.value;
    const size = rows * columns;
    const far = complex(0, FAR_ABOVE * largest([1, ...points.map(abs)]));
    const response = structure.respond(parameters, [...points, far]);
    const values = response.values.slice(0, -2 * size);
    const D = Matrix.build(
      rows,
      columns,
      (i, j) => response.values[values.length + 2 * (i * columns + j)],
    );
    const shift = held.value.minus(heldPart(held, D)).data;
    for (let k = 0; 2 * k < values.length; k++) values[2 * k] += shift[k % size];
    return {
      values,
      gradient(slopes) {
        const total = Matrix.zeros(rows, columns);
        for (let k = 0; 2 * k < slopes.length; k++) total.data[k % size] += slopes[2 * k];
        const all = new Float64Array(slopes.length + 2 * size);
        all.set(slopes);
        heldPart(held, total).data.forEach((slope, k) => (all[slopes.length + 2 * k] = -slope));
        return response.gradient(all);
      },
    };
  },
});

/** log √(Σ weight·‖T‖²) for one plant, and its slopes, from K − K₀ at the nodes. */
function weightedLoop(
  plant: ContinuousPlant,
  around: Candidate,
  nodes: readonly QuadratureNode[],
): (change: Float64Array) => { value: number; slopes: Matrix } {
  const { system, controls: nu, measurements: ny } = plant;
  const [nw, nz, count] = [disturbanceCount(plant), errorCount(plant), nodes.length];
  const twice = (first: number, last: number): number[] => [
    ...range(first + last),
    ...range(last).map((k) => first + k),
  ];
  // With K₀ in the loop, the plant's integrators do not make T a difference of huge numbers.
  const closed = lowerLft(channels(system, twice(nz, ny), twice(nw, nu)), realized(around));
  const response = prepareSweep(closed)(nodes.map(({ at }) => complex(0, at)));
  const [perNode, ofErrors] = [2 * (nz + ny) * (nw + nu), 2 * nz * (nw + nu)];
  nodes.forEach(({ weight }, k) => {
    for (let at = 0; at < ofErrors; at++) response[k * perNode + at] *= Math.sqrt(weight);
  });
  return (change) =>
    withScratch((space) => {
      const [P, K] = [space.put(response), space.put(change)];
      const [slopes, work] = [
        space.reserve(change.length),
        space.reserve(loopNormWork(count, nw, nz, nu, ny)),
      ];
      const value = kernels.loopNorm(count, nw, nz, nu, ny, P, K, 2, slopes, work);
      return { value, slopes: Matrix.row(space.take(slopes, change.length)) };
    });
}

/** The logarithm of the p-norm, over the plants, of their loops' H2 norms. */
export function quadratureObjective(
  plants: readonly ContinuousPlant[],
  around: Candidate,
  nodes: readonly QuadratureNode[],
  p: number,
): (parameters: readonly number[]) => Evaluation {
  const points = nodes.map(({ at }) => complex(0, at));
  const loops = plants.map((plant) => weightedLoop(plant, around, nodes));
  const start = Matrix.row(around.structure.respond(around.parameters, points).values);
  return (parameters) => {
    const response = around.structure.respond(parameters, points);
    const change = Matrix.row(response.values).minus(start).data;
    const norms = loops.map((loop) => loop(change));
    const top = largest(norms.map((norm) => norm.value));
    const terms = norms.map((norm) => Math.exp(p * (norm.value - top)));
    return {
      value: Number.isFinite(top) ? top + Math.log(sum(terms)) / p : top,
      gradient: () =>
        response.gradient(
          norms
            .map(({ slopes }, k) => slopes.scaled(terms[k] / sum(terms)))
            .reduce((a, b) => a.plus(b)).data,
        ),
    };
  };
}
