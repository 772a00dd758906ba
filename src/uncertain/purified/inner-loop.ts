// The stabilizing feedback, and the model that purifies the outputs. With the law's own output w,
//
//   v = y − C·q,   u = F·q + K·v + w,   q⁺ = (A + B·F)·q + L·v + B·w.
//
// The error ξ = x − q obeys ξ⁺ = (A + M·C)·ξ + (R + M·D)·d with M = B·K − L, so v does not depend on w.
// A static gain has F = K·C and L = 0. An observer has K = 0, and v is its innovation.
import { attempt, InputError } from '../../base/errors.ts';
import { geometricMean, largest, range } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { abs, arg, type Complex } from '../../linalg/complex.ts';
import { solve } from '../../linalg/lu.ts';
import { balancingScales, rescaled } from '../../linalg/balance.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { solveDiscreteRiccati } from '../../linalg/riccati.ts';
import { eigenvalues } from '../../linalg/schur.ts';
import { stateSpace, type DiscreteSystem } from '../../lti/state-space.ts';
import type { Plant } from './plant.ts';

export interface InnerLoop {
  readonly kind: 'none' | 'given' | 'observer';
  readonly plant: Plant;
  readonly F: Matrix;
  readonly K: Matrix;
  readonly L: Matrix;
  /** From w to [x; u], with the state q. */
  readonly driven: DiscreteSystem;
  /** From d to v, with the state ξ. */
  readonly purified: DiscreteSystem;
  /** Of both. No law moves them. */
  readonly poles: Complex[];
  readonly radius: number;
}

/** A pole nearer to the unit circle is an integrator or an undamped mode, up to rounding. */
const STABLE_RADIUS = 1 - 1e-7;
/** Decay rates are per sample. */
const FASTEST_DECAY = 0.1;
const INTEGRATOR_RATE = 1e-5;
const DECAY_TRIALS = 9;

const radiusOf = (A: Matrix): number => largest(eigenvalues(A).map(abs));

function innerLoop(
  kind: InnerLoop['kind'],
  plant: Plant,
  F: Matrix,
  K: Matrix,
  L: Matrix,
): InnerLoop {
  const { A, B, R, C, D, Ts } = plant;
  const M = B.times(K).minus(L);
  const direct = Matrix.stacked(B.scaled(0), Matrix.identity(B.columns));
  const seen = Matrix.stacked(Matrix.identity(A.rows), F);
  const driven = stateSpace(A.plus(B.times(F)), B, seen, direct, Ts);
  const purified = stateSpace(A.plus(M.times(C)), R.plus(M.times(D)), C, D, Ts);
  const poles = [...eigenvalues(driven.A), ...eigenvalues(purified.A)];
  return { kind, plant, F, K, L, driven, purified, poles, radius: largest(poles.map(abs)) };
}

const staticLoop = (kind: InnerLoop['kind'], plant: Plant, K: Matrix): InnerLoop =>
  innerLoop(kind, plant, K.times(plant.C), K, plant.C.T.scaled(0));

/** The F of least effort that brings the poles of A + B·F within `radius`. It leaves the faster ones alone. */
function leastEffortGain(givenA: Matrix, givenB: Matrix, radius: number): Matrix {
  const n = givenA.rows;
  // Each state in the unit of its response to the inputs, so that the given units do not matter.
  const growth = Math.max(1, radiusOf(givenA));
  const powers = [givenB];
  for (const k of range(2 * n)) powers.push(givenA.times(powers[k]).scaled(1 / growth));
  const [reach, balance] = [Matrix.beside(...powers), balancingScales(givenA)];
  const units = range(n).map((i) => reach.slice([i, i + 1]).norm() || balance[i]);
  const A = rescaled(givenA, units).scaled(1 / radius);
  const unevenB = givenB.map((value, i) => value / units[i] / radius);
  const sizes = range(givenB.columns).map((j) => unevenB.slice(ALL, [j, j + 1]).norm() || 1);
  const B = unevenB.map((value, _, j) => value / sizes[j]);
  const R = Matrix.identity(B.columns);
  const X = solveDiscreteRiccati({ A, B, Q: Matrix.zeros(n), R });
  const F = solve(R.plus(B.T.times(X, B)), B.T.times(X, A));
  return F.map((value, i, j) => -value / sizes[i] / units[j]);
}

/** Aims at a decay on the plant's own time scale, and at slower ones where a mode cannot be moved. */
function stabilizingGain(A: Matrix, B: Matrix): Matrix | undefined {
  const rates = eigenvalues(A)
    .map((pole) => Math.hypot(Math.log(abs(pole)), arg(pole)))
    .filter((rate) => rate > INTEGRATOR_RATE && rate < Infinity);
  const first = Math.min(FASTEST_DECAY, rates.length > 0 ? geometricMean(rates) / 3 : Infinity);
  for (const trial of range(DECAY_TRIALS)) {
    const F = attempt(() => leastEffortGain(A, B, Math.exp(-first / 4 ** trial)));
    if (F?.isFinite() && radiusOf(A.plus(B.times(F))) < STABLE_RADIUS) return F;
  }
  return undefined;
}

/** `mustSettle` is false over a finite horizon, where stability only helps the arithmetic. */
export function innerLoopOf(
  plant: Plant,
  feedback: Matrix | 'observer' | null,
  mustSettle: boolean,
): InnerLoop {
  const { A, B, C } = plant;
  if (feedback instanceof Matrix) {
    const given = staticLoop('given', plant, feedback);
    if (given.radius < STABLE_RADIUS || !mustSettle) return given;
    throw new InputError(
      `"feedback" does not stabilize the plant: A + B·K·C has the spectral radius ${figure(given.radius, 6)}. Its sign is that of u = K·y. Correct it, or leave it out to have one found.`,
    );
  }
  const open = staticLoop('none', plant, Matrix.zeros(B.columns, C.rows));
  if (feedback === null && open.radius < STABLE_RADIUS) return open;
  const [F, dualL] = [stabilizingGain(A, B), stabilizingGain(A.T, C.T)];
  if (F && dualL) return innerLoop('observer', plant, F, open.K, dualL.T.negated());
  if (!mustSettle) return open;
  throw new InputError(
    `No feedback that stabilizes the plant was found: an unstable or undamped mode ${F ? 'does not show in the outputs. Check "C"' : 'cannot be moved by the controls. Check "B"'}, or give that mode some damping.`,
  );
}

/** The steps in which the slowest pole falls to this share. */
export const stepsToDecay = ({ radius, poles }: InnerLoop, share: number): number =>
  radius < 1 ? poles.length + Math.ceil(Math.log(share) / Math.log(radius)) : Infinity;

/** The same feedback, on a plant that is disturbed in another way. */
export const disturbedBy = ({ kind, plant, F, K, L }: InnerLoop, R: Matrix, D: Matrix): InnerLoop =>
  innerLoop(kind, { ...plant, R, D }, F, K, L);
