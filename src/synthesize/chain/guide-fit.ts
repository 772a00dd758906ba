// Fits a structure to a good controller K₀ of any order. To first order the loop then changes by
// T₁₂·(K − K₀)·T₂₁, with T the loop around K₀; the sum of that change's sizes over a grid is minimized.
import type { Monitor } from '../../base/monitor.ts';
import { range } from '../../base/numbers.ts';
import { complex, type Complex } from '../../linalg/complex.ts';
import { ComplexMatrix } from '../../linalg/complex-matrix.ts';
import { gridAroundPoles } from '../../lti/frequency-grid.ts';
import { disturbanceCount, errorCount, type ContinuousPlant } from '../../lti/generalized-plant.ts';
import { channels, poles, type ContinuousSystem } from '../../lti/state-space.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import type { Candidate, Evaluation, Structure } from '../../specify/structures/structure.ts';
import { minimize } from '../tuner/bfgs.ts';
import { closedAround } from '../tuner/loops.ts';

const GRID = { perDecade: 4, offsets: [-1, 0, 1] };
const FIT = { maxSteps: 60, tolerance: 1e-2 };

export type GuideFit = <Kind extends Structure>(start: Candidate<Kind>) => Candidate<Kind>;

function responses(system: ContinuousSystem, points: readonly Complex[]): ComplexMatrix[] {
  const [values, { rows, columns }] = [prepareSweep(system)(points), system.D];
  const size = 2 * rows * columns;
  return points.map(
    (_, k) => new ComplexMatrix(rows, columns, values.slice(k * size, (k + 1) * size)),
  );
}

/** `guide` must stabilize the plant. */
export function guideFit(
  plant: ContinuousPlant,
  guide: ContinuousSystem,
  { shouldStop }: Monitor,
): GuideFit {
  const [z, w] = [range(errorCount(plant)), range(disturbanceCount(plant))];
  const y = range(plant.measurements).map((i) => z.length + i);
  const u = range(plant.controls).map((j) => w.length + j);
  const loop = closedAround(plant, guide);
  const points = gridAroundPoles(poles(loop), GRID)
    .filter((frequency) => frequency > 0)
    .map((frequency) => complex(0, frequency));
  const after = responses(channels(loop, z, u), points).map((T) => T.adjoint().times(T));
  const before = responses(channels(loop, y, w), points).map((T) => T.times(T.adjoint()));
  const wanted = prepareSweep(guide)(points);
  const size = 2 * u.length * y.length;

  function misfit(structure: Structure, parameters: readonly number[]): Evaluation {
    const response = structure.respond(parameters, points);
    const gaps = response.values.map((value, at) => value - wanted[at]);
    const slopes = new Float64Array(gaps.length);
    let total = 0;
    points.forEach((_, k) => {
      const gap = new ComplexMatrix(u.length, y.length, gaps.subarray(k * size, (k + 1) * size));
      const weighed = after[k].times(gap).times(before[k]).data;
      const square = weighed.reduce((sum, value, at) => sum + value * gap.data[at], 0);
      if (square <= 0) return;
      const change = Math.sqrt(square);
      total += change;
      weighed.forEach((value, at) => (slopes[k * size + at] = (at % 2 ? -value : value) / change));
    });
    return {
      value: Math.log(total),
      gradient: () => response.gradient(slopes).map((slope) => slope / total),
    };
  }

  return ({ structure, parameters }) => {
    const { lower, upper } = structure;
    const evaluate = (x: readonly number[]): Evaluation => misfit(structure, x);
    const box = { lower, upper, evaluate, isAdmissible: () => true };
    return { structure, parameters: minimize(box, parameters, { ...FIT, shouldStop }).x };
  };
}
