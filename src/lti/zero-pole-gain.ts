import { InputError } from '../base/errors.ts';
import { figure, smallest } from '../base/numbers.ts';
import { abs, conjugate, distance, type Complex } from '../linalg/complex.ts';
import { ALL, Matrix } from '../linalg/matrix.ts';
import { qr } from '../linalg/qr.ts';
import { eigenvalues } from '../linalg/schur.ts';
import { series } from './interconnect.ts';
import {
  poles,
  staticGain,
  withScaledStates,
  type SampleTime,
  type StateSpace,
} from './state-space.ts';
import { fromTransferFunction, requireProper } from './transfer-function.ts';

/** gain·Π(s − zero) / Π(s − pole), with both members of each complex pair listed. */
export interface ZeroPoleGain {
  readonly zeros: readonly Complex[];
  readonly poles: readonly Complex[];
  readonly gain: number;
}

/** The two members of a pair may differ by this share, as when printed to few digits. */
const PAIR_TOLERANCE = 1e-6;
/** A Markov parameter below this share of the output row is rounding, not a far zero. */
const FEEDTHROUGH_ROUNDING = 1e-13;

/** The monic real polynomial, descending, of one or two roots that are real or a pair. */
export const polynomialOf = (roots: readonly Complex[]): number[] =>
  roots.length === 2
    ? [1, -roots[0].re - roots[1].re, roots[0].re * roots[1].re - roots[0].im * roots[1].im]
    : [1, ...roots.map((root) => -root.re)];

/** Removes and returns the item nearest to `target`. */
export function takeNearest<Item>(
  items: Item[],
  target: Complex,
  place: (item: Item) => Complex,
): Item {
  const gaps = items.map((item) => distance(place(item), target));
  return items.splice(gaps.indexOf(smallest(gaps)), 1)[0];
}

/** Sorts roots into complex pairs and real ones. Refuses a complex root without its partner. */
export function groupRoots(roots: readonly Complex[]): { pairs: Complex[][]; reals: Complex[] } {
  const waiting = roots.filter((root) => root.im !== 0);
  const pairs: Complex[][] = [];
  for (let root = waiting.shift(); root; root = waiting.shift()) {
    const mirror = conjugate(root);
    if (!waiting.some((other) => distance(other, mirror) <= PAIR_TOLERANCE * abs(mirror))) {
      const [re, im] = [figure(root.re, 8), figure(-root.im, 8)];
      throw new InputError(`A complex root lacks its conjugate: list [${re}, ${im}] too.`);
    }
    takeNearest(waiting, mirror, (other) => other);
    pairs.push(root.im > 0 ? [root, mirror] : [mirror, root]);
  }
  return { pairs, reals: roots.filter((root) => root.im === 0) };
}

/** Realizes the factors as a chain of first- and second-order sections, each zero near its pole. */
export function fromZeroPoleGain<Time extends SampleTime>(
  factors: ZeroPoleGain,
  Ts: Time,
): StateSpace<Time> {
  requireProper(factors.zeros.length, factors.poles.length);
  const [zeros, { pairs, reals }] = [groupRoots(factors.zeros), groupRoots(factors.poles)];
  while (pairs.length < zeros.pairs.length) pairs.push(reals.splice(-2));
  const sections = [...pairs, ...reals.map((pole) => [pole])].map((own) => ({
    poles: own,
    zeros: [] as Complex[],
  }));
  for (const group of [...zeros.pairs, ...zeros.reals.map((zero) => [zero])]) {
    const withRoom = sections.filter(
      (section) => section.poles.length - section.zeros.length >= group.length,
    );
    takeNearest(withRoom, group[0], (section) => section.poles[0]).zeros.push(...group);
  }
  const chain = sections.map((section) =>
    fromTransferFunction(polynomialOf(section.zeros), polynomialOf(section.poles), Ts),
  );
  return withScaledStates(series(...chain, staticGain(Matrix.from([[factors.gain]]), Ts)));
}

/**
 * Factors a system with one input and one output. Each reflection of B onto the first state removes
 * one zero at infinity (Emami-Naeini and Van Dooren); the finite ones are then the poles of the inverse.
 * Hidden modes appear as both pole and zero.
 */
export function toZeroPoleGain(system: StateSpace): ZeroPoleGain {
  system.D.requireShape(1, 1);
  let { A, B, C } = withScaledStates(system);
  let [d, gain] = [system.D.get(0, 0), 1];
  while (A.rows > 0) {
    const reflection = qr(B);
    const drive = reflection.R.get(0, 0);
    const Q = reflection.timesQ(Matrix.identity(A.rows));
    [A, C] = [Q.T.times(A, Q), C.times(Q)];
    if (d !== 0) {
      A.setBlock(0, 0, A.slice([0, 1]).plus(C, -drive / d));
      break;
    }
    gain *= drive;
    d = Math.abs(C.get(0, 0)) > FEEDTHROUGH_ROUNDING * C.maxAbs() ? C.get(0, 0) : 0;
    [A, B, C] = [A.slice([1], [1]), A.slice([1], [0, 1]), C.slice(ALL, [1])];
  }
  gain *= d;
  return { zeros: gain === 0 ? [] : eigenvalues(A), poles: poles(system), gain };
}
