// The form in which the code targets run a controller: stable cascades beside shared integrators. The
// integrators stand apart so that a limit can hold them and a reset can load them.
import { attempt } from '../base/errors.ts';
import { largest, range, sum } from '../base/numbers.ts';
import { solveRight } from '../linalg/lu.ts';
import { ALL, Matrix } from '../linalg/matrix.ts';
import { svd } from '../linalg/svd.ts';
import type { DiscreteSystem } from '../lti/state-space.ts';
import { requireSameResponse } from './section-check.ts';
import {
  toSections,
  type Cascade,
  type Section,
  type SectionedController,
  type SharedStates,
} from './sections.ts';
import type { Operations } from './target.ts';

export interface Realization extends SectionedController {
  /** From a command to the shared states that give it and hold still. Zero where there are no integrators. */
  readonly restart: Matrix;
}

const RANK_ROUNDING = 1e-10;

export const sectionCount = (cascades: readonly Pick<Cascade, 'sections'>[]): number =>
  sum(cascades.map(({ sections }) => sections.length));

/** A stable section's gain at 0 Hz. */
export function steadyGain({ origin, b0, b1, b2, a1, a2 }: Section): number {
  if (origin === 0) return (b0 + b1 + b2) / (1 + a1 + a2);
  return a2 === 0 ? b1 / a1 : b2 / a2;
}

/** Rows of C, one for each column, by elimination with the largest pivots. */
function leadingRows(C: Matrix): number[] {
  let rest = C;
  return range(C.columns)
    .map(() => {
      const at = rest.data.findIndex((value) => Math.abs(value) === rest.maxAbs());
      const [row, column, was] = [Math.floor(at / C.columns), at % C.columns, rest];
      rest = was.map((value, i, j) =>
        i === row || j === column
          ? 0
          : value - (was.get(i, column) * was.get(row, j)) / was.get(row, column),
      );
      return row;
    })
    .sort((a, b) => a - b);
}

/** Makes each plain integrator a part of one command, so that a limit on that command holds it alone. */
function inCommandUnits(shared: SharedStates): SharedStates {
  const { A, B, C } = shared;
  if (A.rows === 0 || A.rows > C.rows || A.maxAbs() > 0) return shared;
  const rows = leadingRows(C);
  if (new Set(rows).size < rows.length || rows.includes(-1)) return shared;
  const basis = C.pickRows(rows);
  const seen = attempt(() => solveRight(C, basis));
  if (!seen) return shared;
  const exact = seen.map((value, i, j) => (rows.includes(i) ? Number(rows[j] === i) : value));
  return { A, B: basis.times(B), C: exact };
}

/** Changes the basis so that state k shows in its command as one sample of what it drives in the end. */
function withStateInView(shared: SharedStates, k: number): SharedStates {
  const { A, B, C } = shared;
  const rowSizes = C.toRows().map((row) => largest(row.map(Math.abs)) || 1);
  const own = Matrix.identity(A.rows).pickColumns([k]);
  let [driven, added] = [own, own.scaled(0)];
  for (let link = 0; link < k; link++) {
    driven = A.times(driven);
    const seen = C.times(driven);
    const shares = seen.map((value, i) => Math.abs(value) / rowSizes[i]);
    if (!(shares.maxAbs() > RANK_ROUNDING * driven.maxAbs())) continue;
    const i = shares.data.indexOf(shares.maxAbs());
    added = driven.scaled(1 - C.get(i, k) / seen.get(i, 0));
  }
  // It lies above the diagonal and its square is zero, so the poles stay exactly at z = 1.
  const shear = added.times(own.T);
  const [basis, inverse] = [shear.shifted(1), shear.scaled(-1).shifted(1)];
  return { A: inverse.times(A, basis), B: inverse.times(B), C: C.times(basis) };
}

/**
 * A limit holds a state by the sign of its entry in C. In a chain of integrators, that entry depends on the
 * basis. Zero or opposed to the state's lasting effect, it lets the state wind up; too large, it lets two
 * states wind up against each other.
 */
function withChainsInView(shared: SharedStates): SharedStates {
  const { A } = shared;
  // The integrators come before any undamped or unstable poles, with nothing on or below the diagonal.
  const isLinked = (k: number): boolean =>
    A.slice([k], [0, k + 1]).maxAbs() === 0 && A.pickColumns([k]).maxAbs() > 0;
  return range(A.rows).filter(isLinked).reduce(withStateInView, shared);
}

function restartOf({ A, C }: SharedStates): Matrix {
  if (A.rows === 0) return C.T;
  const moved = svd(A);
  const rank = moved.values.filter((value) => value > RANK_ROUNDING * moved.values[0]).length;
  const still = rank === 0 ? Matrix.identity(A.rows) : moved.V.slice(ALL, [rank]);
  if (still.columns === 0) return C.T.scaled(0);
  const { U, values, V } = svd(C.times(still));
  const inverted = values.map((value) => (value > RANK_ROUNDING * values[0] ? 1 / value : 0));
  return still.times(V, Matrix.diagonal(inverted), U.T);
}

/** Its response is first compared with the controller's: a difference is a `NumericalError`. */
export function realize(controller: DiscreteSystem): Realization {
  const sectioned = toSections(controller, { sharesIntegrators: true });
  const shared = withChainsInView(inCommandUnits(sectioned.shared));
  const realization = { ...sectioned, shared, restart: restartOf(shared) };
  requireSameResponse(realization, controller);
  return realization;
}

/** Of the reference step, which every floating-point target follows. */
export function operationsOf({ cascades, shared }: SectionedController): Operations {
  const entries = sum(
    [shared.A, shared.B, shared.C].map(({ data }) => data.filter((value) => value !== 0).length),
  );
  const sections = sectionCount(cascades);
  return {
    multiplications: cascades.length + 5 * sections + entries,
    additions: cascades.length + 6 * sections + entries,
  };
}
