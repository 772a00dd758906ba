import { InputError } from '../base/errors.ts';
import { Matrix } from '../linalg/matrix.ts';
import { withScaledStates, type SampleTime, type StateSpace } from './state-space.ts';

function withoutLeadingZeros(coefficients: readonly number[]): number[] {
  const first = coefficients.findIndex((value) => value !== 0);
  return first < 0 ? [] : coefficients.slice(first);
}

export function requireProper(zeroCount: number, poleCount: number): void {
  if (zeroCount <= poleCount) return;
  throw new InputError(
    'The model has more zeros than poles, so its gain grows without bound: add a pole above the band of interest for each extra zero.',
  );
}

/** Realizes num/den, in descending powers of s or z, in companion form with scaled states. */
export function fromTransferFunction<Time extends SampleTime>(
  numerator: readonly number[],
  denominator: readonly number[],
  Ts: Time,
): StateSpace<Time> {
  const [num, den] = [numerator, denominator].map(withoutLeadingZeros);
  if (den.length === 0)
    throw new InputError('The denominator is zero: give it a non-zero coefficient.');
  requireProper(num.length - 1, den.length - 1);
  const n = den.length - 1;
  const a = den.map((value) => value / den[0]);
  const b = [...new Array<number>(den.length - num.length).fill(0), ...num].map(
    (value) => value / den[0],
  );
  return withScaledStates({
    A: Matrix.build(n, n, (i, j) => (i === 0 ? -a[j + 1] : Number(i === j + 1))),
    B: Matrix.build(n, 1, (i) => Number(i === 0)),
    C: Matrix.build(1, n, (_, j) => b[j + 1] - b[0] * a[j + 1]),
    D: Matrix.from([[b[0]]]),
    Ts,
  });
}
