// Roots measured from the point of 0 Hz: s itself, or z − 1. A root near z = 1 keeps its digits that
// way, and an integrator is a root at exactly zero in either kind of time.
import { geometricMean, sum } from '../base/numbers.ts';
import { balancingScales, irreducibleBlocks, rescaled } from '../linalg/balance.ts';
import { abs, complex, distance, multiply, subtract, type Complex } from '../linalg/complex.ts';
import { ALL, type Matrix } from '../linalg/matrix.ts';
import { eigenvalues } from '../linalg/schur.ts';
import { svd } from '../linalg/svd.ts';
import type { ContinuousSystem, SampleTime, StateSpace } from './state-space.ts';

/** A singular value below this share of the matrix is rounding. */
const SINGULAR = 4 * Number.EPSILON;
/** Removing a null vector magnifies the rounding in what is left. */
const DEFLATION_GROWTH = 30;
/** Rounding scatters a multiple zero eigenvalue no farther than this share of the matrix. */
const SCATTER = 1e-3;

/** The system as a function of s, or of z − 1. */
export const aboutZeroHz = (system: StateSpace): ContinuousSystem => ({
  ...system,
  A: system.Ts === null ? system.A : system.A.shifted(-1),
  Ts: null,
});

/** eˣ − 1, without cancellation for a small x. */
export const expMinusOne = ({ re, im }: Complex): Complex =>
  complex(Math.expm1(re) * Math.cos(im) - 2 * Math.sin(im / 2) ** 2, Math.exp(re) * Math.sin(im));

/** jω, or e^(jω·Ts) − 1. */
export const offsetAt = (radPerSecond: number, Ts: SampleTime): Complex =>
  Ts === null ? complex(0, radPerSecond) : expMinusOne(complex(0, radPerSecond * Ts));

/** The value of s that an offset stands for. z = 0 has the real part −∞. */
export const offsetToS = (offset: Complex, Ts: SampleTime): Complex =>
  Ts === null
    ? offset
    : complex(
        Math.log1p(Math.max(-1, 2 * offset.re + abs(offset) ** 2)) / (2 * Ts),
        Math.atan2(offset.im, 1 + offset.re) / Ts,
      );

export const isAtOrigin = ({ re, im }: Complex): boolean => re === 0 && im === 0;

/**
 * Eigenvalues, with exact zeros where the matrix is singular within rounding. Null vectors are removed
 * one by one (Kublanovskaya's staircase), as rounding would otherwise split a rigid body's double zero
 * into a stable and an unstable pole. `shift` is the size of what was subtracted from the diagonal.
 */
export function eigenvaluesWithExactZeros(a: Matrix, shift = 0): Complex[] {
  return irreducibleBlocks(a).flatMap((states) => {
    const block = a.pickRows(states).pickColumns(states);
    let rest = rescaled(block, balancingScales(block));
    const size = rest.norm() + shift;
    const values = eigenvalues(rest);
    if (values.every((value) => abs(value) > SCATTER * size)) return values;
    const zeros: Complex[] = [];
    while (rest.rows > 0) {
      const { values: singular, V } = svd(rest);
      const rounding = SINGULAR * size * (zeros.length > 0 ? DEFLATION_GROWTH : 1);
      if (singular[rest.rows - 1] > rounding) break;
      const kept = V.slice(ALL, [0, rest.rows - 1]);
      rest = kept.T.times(rest, kept);
      zeros.push(complex(0));
    }
    return zeros.length > 0 ? [...zeros, ...eigenvalues(rest)] : values;
  });
}

/** The poles as offsets, with integrators at exactly zero. */
export const poleOffsets = (system: StateSpace): Complex[] =>
  eigenvaluesWithExactZeros(aboutZeroHz(system).A, system.Ts === null ? 0 : 1);

/** The geometric mean size of the roots off the origin; `undefined` where there are none. */
export function typicalSize(roots: readonly Complex[]): number | undefined {
  const sizes = roots.map(abs).filter((size) => size > 0);
  return sizes.length > 0 ? geometricMean(sizes) : undefined;
}

/**
 * Puts a multiple root that rounding has scattered back on the real `centre`: the largest group whose
 * polynomial in (x − centre)/scale is a pure power within `tolerance`.
 */
export function gatheredAt(
  roots: readonly Complex[],
  centre: number,
  scale: number,
  tolerance: number,
): Complex[] {
  const point = complex(centre);
  const sorted = roots.toSorted((a, b) => distance(a, point) - distance(b, point));
  let [coefficients, count] = [[complex(1)], 0];
  sorted.forEach((root, k) => {
    const gap = complex((root.re - centre) / scale, root.im / scale);
    const lower = [complex(0), ...coefficients];
    coefficients = [...coefficients, complex(0)].map((c, i) =>
      subtract(c, multiply(gap, lower[i])),
    );
    const pairsAreWhole = sum(sorted.slice(0, k + 1).map(({ im }) => Math.sign(im))) === 0;
    if (pairsAreWhole && coefficients.slice(1).every((c) => abs(c) <= tolerance)) count = k + 1;
  });
  return sorted.map((root, k) => (k < count ? point : root));
}
