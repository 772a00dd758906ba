// Any controller of a given order, with the entries of (A, B; C, D) as parameters. A stable one is kept
// in input-normal form, A = J − ½BBᵀ with J skew: every stable system has that form, every such form is
// stable, and unlike a modal or companion form it stays well conditioned where poles meet.
import { range } from '../../base/numbers.ts';
import { abs } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { diagonalEigenvalues, schur } from '../../linalg/schur.ts';
import { projected, withScaledStates, type ContinuousSystem } from '../../lti/state-space.ts';
import { inputNormal, withMirroredPoles } from './input-normal.ts';
import { matrixResponse } from './matrix-response.ts';
import { polePenalty, type PoleLimits } from './pole-limits.ts';
import { recordRecipe } from './recipe.ts';
import type { Candidate, Structure } from './structure.ts';

/**
 * A controller as a start in the family of all of its order. Where that is to be stable, unstable poles
 * are mirrored. Fails for a pole on the imaginary axis, or a state that no input reaches.
 */
export function fixedOrderCandidate(controller: ContinuousSystem, limits: PoleLimits): Candidate {
  const { stable } = limits;
  const scaled = withScaledStates(controller);
  const normal = stable ? inputNormal(withMirroredPoles(scaled)) : scaled;
  // In the Schur basis each state belongs to a pole, whose size gives its parameters their unit.
  const { T, Z } = schur(normal.A);
  const start = projected(normal, Z.T, Z);
  const roots = diagonalEigenvalues(T).map((pole) => Math.sqrt(abs(pole) || 1));
  const n = T.rows;
  const [states, signals] = [[0, n], [n]] as const;
  const units = Matrix.build(
    n + start.D.rows,
    n + start.D.columns,
    (i, j) => (roots.at(i) ?? 1) * (roots.at(j) ?? 1),
  );
  const isTuned = units.map((_, i, j) => Number(!stable || j < i || j >= n));
  const tuned = range(units.data.length).filter((at) => isTuned.data[at]);

  function realize(parameters: readonly number[]): ContinuousSystem {
    const M = Matrix.zeros(units.rows, units.columns);
    tuned.forEach((at, k) => (M.data[at] = parameters[k] * units.data[at]));
    const [corner, B] = [M.slice(states, states), M.slice(states, signals)];
    const A = stable ? corner.minus(corner.T).plus(B.times(B.T), -0.5) : corner;
    return { A, B, C: M.slice(signals, states), D: M.slice(signals, signals), Ts: null };
  }

  function inParameters(gradient: Matrix, { B }: ContinuousSystem): number[] {
    if (stable) {
      const byA = gradient.slice(states, states);
      const byB = gradient.slice(states, signals).minus(byA.symmetrized().times(B));
      gradient.setBlock(0, 0, Matrix.beside(byA.minus(byA.T), byB));
    }
    return tuned.map((at) => gradient.data[at] * units.data[at]);
  }

  const structure: Structure = {
    lower: tuned.map(() => -Infinity),
    upper: tuned.map(() => Infinity),
    realize,
    respond(parameters, points) {
      const K = realize(parameters);
      const { values, gradient } = matrixResponse(K, points);
      return { values, gradient: (slopes) => inParameters(gradient(slopes), K) };
    },
    penalty(parameters) {
      const K = realize(parameters);
      const penalty = polePenalty(K.A, limits);
      return (
        penalty && {
          value: penalty.value,
          gradient: () => inParameters(Matrix.blockDiagonal(penalty.gradient(), K.D.scaled(0)), K),
        }
      );
    },
  };
  recordRecipe(structure, 'fixedOrder', controller, limits);
  const M = Matrix.blocks([
    [stable ? T.minus(T.T).scaled(0.5) : T, start.B],
    [start.C, start.D],
  ]);
  return { structure, parameters: tuned.map((at) => M.data[at] / units.data[at]) };
}
