import { attempt } from '../base/errors.ts';
import { range, smallest } from '../base/numbers.ts';
import { abs, type Complex } from './complex.ts';
import { ALL, Matrix } from './matrix.ts';
import { diagonalEigenvalues, reorderSchur, schur, type OrthogonalForm } from './schur.ts';
import { solveSchurSylvester } from './sylvester.ts';

/** One term of A = Σ right·T·left, with left·right = I and T in Schur form. */
export interface SpectralBlock {
  readonly T: Matrix;
  readonly right: Matrix;
  readonly left: Matrix;
}

/** Parting two blocks may magnify rounding by at most this much. */
const MAX_COUPLING = 1e4;
/** Eigenvalues within this share of their own size, or of rounding in A, stay in one block. */
const SAME_EIGENVALUE = 1e-6;
const ROUNDING = 1e-12;

export function wholeSpectrum(a: Matrix): SpectralBlock {
  const { T, Z } = schur(a);
  return { T, right: Z, left: Z.T };
}

/** Parts the chosen eigenvalues from the others. `coupling` tells how ill-conditioned that was. */
export function splitSpectrum(
  block: SpectralBlock,
  isChosen: (value: Complex, index: number) => boolean,
): { chosen: SpectralBlock; others: SpectralBlock; coupling: number } {
  const start: OrthogonalForm = { T: block.T, Z: Matrix.identity(block.T.rows) };
  const { T, Z, count } = reorderSchur(start, isChosen);
  const [first, rest] = [[0, count], [count]] as const;
  const [T11, T22] = [T.slice(first, first), T.slice(rest, rest)];
  const X = solveSchurSylvester(T11, T22.negated(), T.slice(first, rest).negated());
  const [right, left] = [block.right.times(Z), Z.T.times(block.left)];
  const [right1, left2] = [right.slice(ALL, first), left.slice(rest)];
  return {
    chosen: { T: T11, right: right1, left: left.slice(first).minus(X.times(left2)) },
    others: { T: T22, right: right.slice(ALL, rest).plus(right1.times(X)), left: left2 },
    coupling: X.maxAbs(),
  };
}

const gapBetween = (a: Complex, b: Complex): number =>
  Math.hypot(a.re - b.re, Math.abs(a.im) - Math.abs(b.im));

/**
 * Splits a balanced A into the smallest blocks that can be parted safely (Bavely and Stewart).
 * Repeated and nearly defective eigenvalues stay together.
 */
export function blockDiagonalize(a: Matrix): SpectralBlock[] {
  const blocks: SpectralBlock[] = [];
  const rounding = ROUNDING * a.maxAbs();
  for (let rest = wholeSpectrum(a); rest.T.rows > 0;) {
    const values = diagonalEigenvalues(rest.T);
    const cluster = [values[0]];
    const gapTo = (value: Complex): number =>
      smallest(cluster.map((member) => gapBetween(member, value)));
    for (;;) {
      const outside = range(values.length).filter((k) => gapTo(values[k]) > 0);
      if (outside.length === 0) return [...blocks, rest];
      const gaps = outside.map((k) => gapTo(values[k]));
      const nearest = values[outside[gaps.indexOf(smallest(gaps))]];
      const apart = gapTo(nearest) > SAME_EIGENVALUE * abs(nearest) + rounding;
      const split = apart && attempt(() => splitSpectrum(rest, (_, k) => !outside.includes(k)));
      if (split && split.coupling <= MAX_COUPLING) {
        blocks.push(split.chosen);
        rest = split.others;
        break;
      }
      cluster.push(nearest);
    }
  }
  return blocks;
}
