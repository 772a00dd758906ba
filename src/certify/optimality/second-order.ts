// The curvature of the Lagrangian along the directions that keep the active peaks level (thesis 7.3.2).
// A singular value of T is an eigenvalue of Φ = [0 T; Tᴴ 0], whose perturbation gives the formulas.
import { range, sum } from '../../base/numbers.ts';
import { complex } from '../../linalg/complex.ts';
import { ComplexMatrix } from '../../linalg/complex-matrix.ts';
import { ComplexStack } from '../../linalg/complex-stack.ts';
import { ALL, Matrix, timesOwnTranspose } from '../../linalg/matrix.ts';
import { symmetricEigen, type SymmetricEigen } from '../../linalg/symmetric-eigen.ts';
import type { Peak } from '../../lti/hinf-norm.ts';
import { combined, loopParts, type LocalModel, type LoopParts } from './local-model.ts';
import { bestCombination, type Cut } from './multipliers.ts';
import { betweenEach, realParts, timesEach } from './real-form.ts';

export interface ActivePeak extends Peak {
  /** The number of singular values that are active. */
  readonly multiplicity: number;
  /** The trace of its multiplier. */
  readonly weight: number;
}

export interface SecondOrder {
  readonly peaks: readonly ActivePeak[];
  /** Whether the gradients that carry weight are affinely independent, as (7.61) asks. */
  readonly independent: boolean;
  /** As in the first-order test, but from the peaks alone. */
  readonly promise: number;
  /** Rising, with their directions as columns. */
  readonly curvatures: readonly number[];
  readonly directions: Matrix;
  /** The fall of γ to the quadratic model's minimum, as a share; infinite where it has none. */
  readonly remainingFall: number;
}

/** Gradients that differ by less than this along a direction make no kink in it. */
const LEAST_KINK = 1e-3;
/** Closer singular values, and flatter peaks, count as this far apart: that can only understate the curvature. */
const LEAST_GAP = 1e-6;
/** A singular value with a steeper slope in log ω is not at its own peak, and keeps its frequency. */
const AT_PEAK = 1e-4;

interface Site {
  readonly peak: Peak;
  /** The parts, and their first and second derivatives by log ω. */
  readonly parts: readonly LoopParts<Matrix>[];
  readonly spectrum: SymmetricEigen;
  /** The singular vectors of the active values, as columns. */
  readonly U: Matrix;
  readonly V: Matrix;
}

interface SiteCut extends Cut {
  readonly site: Site;
  readonly u: Matrix;
  readonly v: Matrix;
}

function withDerivatives(
  { opened: { A, B, C, D } }: LocalModel,
  frequency: number,
): ComplexStack[] {
  const [direct, still] = [ComplexStack.repeated(1, D), ComplexStack.zeros(1, D.rows, D.columns)];
  if (frequency === Infinity || A.rows === 0) return [direct, still, still];
  const pencil = ComplexMatrix.fromReal(A.negated());
  for (const i of range(A.rows)) pencil.set(i, i, complex(-A.get(i, i), frequency));
  let states = ComplexMatrix.fromReal(B);
  const [once, twice, thrice] = range(3).map(() => {
    states = pencil.solve(states);
    return new ComplexStack(D.rows, D.columns, ComplexMatrix.fromReal(C).times(states).data);
  });
  const slope = twice.scaled(() => complex(0, -frequency));
  return [direct.plus(once), slope, slope.plus(thrice, -2 * frequency ** 2)];
}

function siteAt(model: LocalModel, peak: Peak, band: number): Site {
  const parts = withDerivatives(model, peak.radPerSecond).map((whole) =>
    realParts(loopParts(whole, model.size)),
  );
  const [{ T }] = parts;
  const spectrum = symmetricEigen(
    Matrix.blocks([
      [0, T],
      [T.T, 0],
    ]),
  );
  const top = spectrum.values[spectrum.values.length - 1];
  const first = spectrum.values.findIndex((value) => value >= top - band);
  const vectors = spectrum.vectors.slice(ALL, [first]).scaled(Math.SQRT2);
  return { peak, parts, spectrum, U: vectors.slice([0, T.rows]), V: vectors.slice([T.rows]) };
}

function highestCutAt(site: Site, changes: readonly Matrix[], change: Matrix): SiteCut {
  const {
    U,
    V,
    parts: [{ T, T12, T21 }],
  } = site;
  const moved = T.plus(T12.times(Matrix.blockDiagonal(change, change), T21));
  const mix = symmetricEigen(U.T.times(moved, V).symmetrized()).vectors.slice(ALL, [U.columns - 1]);
  const [u, v] = [U.times(mix), V.times(mix)];
  const gradient = betweenEach(T12.T.times(u), changes, T21.times(v));
  return { site, u, v, gradient, slack: Math.max(0, 1 - u.T.times(T, v).data[0]) };
}

/** The Hessian of Re(uᴴ·T·v), where u, v and the frequency follow the peak. */
function hessianOf({ site, u, v, slack }: SiteCut, changes: readonly Matrix[]): Matrix {
  const [{ T12, T21, G }, slope, bend] = site.parts;
  const left = timesEach(
    changes.map((change) => change.T),
    T12.T.times(u),
  );
  const right = timesEach(changes, T21.times(v));
  const mixed = right.T.times(slope.T12.T.times(u)).plus(left.T.times(slope.T21.times(v)));
  // The last variable is log ω.
  const direct = Matrix.blocks([
    [left.T.times(G, right).symmetrized().scaled(2), mixed],
    [mixed.T, u.T.times(bend.T, v)],
  ]);
  const turned = Matrix.blocks([
    [T12.times(right), slope.T.times(v)],
    [T21.T.times(left), slope.T.T.times(u)],
  ]);
  const x = Matrix.stacked(u, v).scaled(Math.SQRT1_2);
  const { values, vectors } = site.spectrum;
  const coupling = vectors.T.times(turned.minus(x.times(x.T.times(turned)))).map(
    (entry, i) => entry / Math.sqrt(Math.max(1 - slack - values[i], LEAST_GAP)),
  );
  const whole = direct.plus(timesOwnTranspose(coupling.T));
  const [k, frequency] = [[0, changes.length], [changes.length]] as const;
  if (Math.abs(u.T.times(slope.T, v).data[0]) > AT_PEAK) return whole.slice(k, k);
  const sharpness = Math.max(-whole.slice(frequency, frequency).data[0], LEAST_GAP);
  return whole.slice(k, k).plus(timesOwnTranspose(whole.slice(k, frequency)), 1 / sharpness);
}

/**
 * Peaks and singular values within `band` of γ are active. Those without weight bind nothing, so the
 * directions span the critical cone or more: positive curvatures suffice, a negative one needs a check.
 */
export function secondOrder(
  model: LocalModel,
  band: number,
  shouldStop?: () => boolean,
): SecondOrder {
  const { family, gamma } = model;
  const changes = family.directions;
  const sites = model.peaks
    .filter(({ gain }) => gain >= (1 - band) * gamma)
    .map((peak) => siteAt(model, peak, band));
  const highCuts = (step: Matrix): SiteCut[] => {
    const change = combined(family, step);
    return sites.map((site) => highestCutAt(site, changes, change));
  };
  const search = { reach: 1, negligible: 0, accuracy: 1e-6, shouldStop };
  const { cuts, weights, gradient, slack, promise } = bestCombination(
    changes.length,
    highCuts,
    search,
  );
  const hessian = cuts.reduce(
    (total, cut, j) => total.plus(hessianOf(cut, changes), weights[j]),
    Matrix.zeros(changes.length),
  );
  const spread = cuts.map((cut, j) => cut.gradient.minus(gradient).scaled(Math.sqrt(weights[j])));
  const kinks = symmetricEigen(timesOwnTranspose(Matrix.beside(...spread)));
  const smooth = kinks.values.filter((value) => value < LEAST_KINK ** 2).length;
  const level = kinks.vectors.slice(ALL, [0, smooth]);
  const { values: curvatures, vectors } = symmetricEigen(level.T.times(hessian, level));
  const directions = level.times(vectors);
  const slopes = directions.T.times(gradient).data;
  return {
    peaks: sites.map((site) => ({
      ...site.peak,
      multiplicity: Math.ceil(site.U.columns / 2),
      weight: sum(weights.filter((_, j) => cuts[j].site === site)),
    })),
    independent: changes.length - smooth >= cuts.length - 1,
    promise,
    curvatures,
    directions,
    remainingFall:
      slack +
      sum(curvatures.map((value, i) => (value > 0 ? slopes[i] ** 2 / (2 * value) : Infinity))),
  };
}
