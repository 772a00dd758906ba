// Controllers of one order without the n² directions that only change the state's basis (thesis 8).
// The thesis fixes a Schur form and a block of X, which degenerates at repeated poles. The orthogonal
// complement of those directions meets the same conditions (8.33, 8.37) at every minimal controller.
import { attempt } from '../../base/errors.ts';
import { largest, range } from '../../base/numbers.ts';
import { abs } from '../../linalg/complex.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { qr, rankAbove } from '../../linalg/qr.ts';
import { balancedBy } from '../../lti/balanced-reduction.ts';
import { controllabilityGramian, observabilityGramian } from '../../lti/gramians.ts';
import {
  poles,
  stateCount,
  withScaledStates,
  type ContinuousSystem,
} from '../../lti/state-space.ts';

/** The controllers [A B; C D] = origin + Σ kᵢ·directions[i]. */
export interface ControllerFamily {
  readonly order: number;
  readonly origin: Matrix;
  /** Orthonormal. A minimal controller with m outputs and p inputs has n·(m + p) + m·p. */
  readonly directions: readonly Matrix[];
}

/** A change of basis that moves the entries by less than this share of the most counts as none. */
const DEPENDENT = 1e-12;
/** Poles are moved this share of the fastest one into the left half plane, so that Gramians exist. */
const LEAST_DECAY = 1e-4;

/** [A B; C D]. */
export const packedController = ({ A, B, C, D }: ContinuousSystem): Matrix =>
  Matrix.stacked(Matrix.beside(A, B), Matrix.beside(C, D));

export function unpackedController(K: Matrix, order: number): ContinuousSystem {
  const [x, rest] = [[0, order], [order]] as const;
  return {
    A: K.slice(x, x),
    B: K.slice(x, rest),
    C: K.slice(rest, x),
    D: K.slice(rest, rest),
    Ts: null,
  };
}

/** The derivatives [A·S − S·A, −S·B; C·S, 0] of [A B; C D] by the n² entries of T = I + S. */
export function similarityDirections(controller: ContinuousSystem): Matrix[] {
  const K = packedController(controller);
  const n = stateCount(controller);
  return range(n * n).map((entry) => {
    const [from, to] = [Math.floor(entry / n), entry % n];
    return K.map((_, i, j) => (j === to ? K.get(i, from) : 0) - (i === from ? K.get(to, j) : 0));
  });
}

/**
 * The family through this very realization, so that a Lyapunov matrix for it stays valid. It is a local
 * chart: lay it anew once the controller has moved far. Where the controller is not minimal, fewer
 * than n² directions may be left out. The first `held` states, which the others must not drive, keep
 * their equations.
 */
export function familyThrough(controller: ContinuousSystem, held = 0): ControllerFamily {
  const [order, origin] = [stateCount(controller), packedController(controller)];
  const size = (origin.rows - held) * origin.columns;
  const flat = similarityDirections(controller)
    .slice(held * order)
    .map((one) => one.slice([held]).scaled(1 / (one.norm() || 1)));
  let basis = Matrix.identity(size);
  if (flat.length > 0) {
    const factors = qr(Matrix.build(size, flat.length, (i, j) => flat[j].data[i]));
    basis = factors.timesQ(basis.slice(ALL, [rankAbove(factors, DEPENDENT)]));
  }
  const directions = range(basis.columns).map((k) =>
    origin.map((_, i, j) => (i < held ? 0 : basis.get((i - held) * origin.columns + j, k))),
  );
  return { order, origin, directions };
}

/**
 * The same controller, balanced by the Gramians of its copy with the poles shifted to the left, so that
 * integrators and unstable poles do no harm. One that is not minimal has its states scaled only.
 */
export function wellConditioned(controller: ContinuousSystem): ContinuousSystem {
  if (stateCount(controller) === 0) return controller;
  const scaled = withScaledStates(controller);
  const values = poles(scaled);
  const margin = LEAST_DECAY * (largest(values.map(abs)) || 1);
  const shift = Math.max(0, 2 * largest(values.map(({ re }) => re))) + margin;
  const stable = { ...scaled, A: scaled.A.shifted(-shift) };
  const balanced = attempt(
    () => balancedBy(scaled, controllabilityGramian(stable), observabilityGramian(stable)).system,
  );
  return balanced && stateCount(balanced) === stateCount(scaled) ? balanced : scaled;
}

export const memberOf = (
  { order, origin, directions }: ControllerFamily,
  k: ArrayLike<number>,
): ContinuousSystem =>
  unpackedController(
    directions.reduce((K, direction, i) => K.plus(direction, k[i]), origin),
    order,
  );
