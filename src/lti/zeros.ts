// Two ways to the zeros and gain of a system with one input and one output, given its poles.
import { NumericalError } from '../base/errors.ts';
import { range, sum } from '../base/numbers.ts';
import {
  abs,
  add,
  complex,
  divide,
  multiply,
  polar,
  subtract,
  type Complex,
} from '../linalg/complex.ts';
import { inverse } from '../linalg/lu.ts';
import { ALL, Matrix } from '../linalg/matrix.ts';
import { eigenvalues } from '../linalg/schur.ts';
import { eigenvaluesWithExactZeros } from './offset-roots.ts';
import type { ContinuousSystem, StateSpace } from './state-space.ts';
import { prepareSweep } from './sweep.ts';
import type { ZeroPoleGain } from './zero-pole-gain.ts';

/** A Markov parameter below this share of its own terms is rounding, not a far zero. */
const MARKOV_ROUNDING = 1e-13;

/** The factored form at one point. Zeros and poles alternate, which keeps the product in range. */
export function valueOfFactors({ zeros, poles, gain }: ZeroPoleGain, point: Complex): Complex {
  let value = complex(gain);
  for (let k = 0; k < Math.max(zeros.length, poles.length); k++) {
    if (k < zeros.length) value = multiply(value, subtract(point, zeros[k]));
    if (k < poles.length) value = divide(value, subtract(point, poles[k]));
  }
  return value;
}

/** The number of zeros at infinity: the index of the first Markov parameter that is not rounding. */
export function relativeDegree({ A, B, C, D }: StateSpace): number | undefined {
  if (D.get(0, 0) !== 0) return 0;
  const [sizesA, sizesC] = [A.map(Math.abs), C.map(Math.abs)];
  let [x, bound] = [B, B.map(Math.abs)];
  for (let degree = 1; degree <= A.rows && bound.maxAbs() > 0; degree++) {
    if (C.times(x).maxAbs() > MARKOV_ROUNDING * sizesC.times(bound).maxAbs()) return degree;
    const shrink = 1 / bound.maxAbs();
    [x, bound] = [A.times(x).scaled(shrink), sizesA.times(bound).scaled(shrink)];
  }
  return undefined;
}

/**
 * Each time the input is confined to one state, a zero at infinity can be removed (Emami-Naeini and
 * Van Dooren); the finite ones are then the poles of the inverse. Pivoted elimination stands in for
 * their reflections, as it mixes fast and slow states less. Slow zeros can still lose digits.
 */
export function byDeflation(system: StateSpace, poles: readonly Complex[]): ZeroPoleGain {
  const degree = relativeDegree(system);
  if (degree === undefined) return { zeros: [], poles, gain: 0 };
  let { A, B, C } = system;
  let [d, gain] = [system.D.get(0, 0), 1];
  for (let step = 0; step <= degree && A.rows > 0; step++) {
    const pivot = B.data.findIndex((value) => Math.abs(value) === B.maxAbs());
    const order = [pivot, ...range(A.rows).filter((i) => i !== pivot)];
    const drive = B.get(pivot, 0);
    const L = Matrix.identity(A.rows);
    L.setBlock(
      0,
      0,
      B.pickRows(order).map((value) => value / drive),
    );
    const undoL = L.map((value, i, j) => (i === j ? value : -value));
    [A, C] = [undoL.times(A.pickRows(order).pickColumns(order), L), C.pickColumns(order).times(L)];
    if (step === degree) A.setBlock(0, 0, A.slice([0, 1]).plus(C, -drive / d));
    else {
      [gain, d] = [gain * drive, C.get(0, 0)];
      [A, B, C] = [A.slice([1], [1]), A.slice([1], [0, 1]), C.slice(ALL, [1])];
    }
  }
  return { zeros: eigenvalues(A), poles, gain: gain * d };
}

/**
 * The inverse of the system matrix at `shift` has the eigenvalues 1/(zero − shift), best for zeros of
 * that size. The nearest `count` are kept.
 */
export function byInversion(
  system: ContinuousSystem,
  poles: readonly Complex[],
  shift: number,
  count: number,
): ZeroPoleGain {
  const { A, B, C, D } = system;
  const states = [0, A.rows] as const;
  const pencil = Matrix.blocks([
    [A.shifted(-shift), B],
    [C, D],
  ]);
  const zeros = eigenvaluesWithExactZeros(inverse(pencil).slice(states, states))
    .filter((value) => abs(value) > 0)
    .sort((a, b) => abs(b) - abs(a))
    .slice(0, count)
    .map((value) => add(complex(shift), divide(complex(1), value)));
  if (sum(zeros.map(({ im }) => Math.sign(im))) !== 0) {
    throw new NumericalError('The finite zeros cannot be told from those at infinity.');
  }
  const point = polar(shift, 1);
  const [re, im] = prepareSweep(system)([point]);
  const gain = divide(complex(re, im), valueOfFactors({ zeros, poles, gain: 1 }, point)).re;
  return { zeros, poles, gain };
}
