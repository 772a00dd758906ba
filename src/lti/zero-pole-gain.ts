import { InputError } from '../base/errors.ts';
import { figure, smallest } from '../base/numbers.ts';
import { abs, complex, conjugate, distance, type Complex } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import { factorAboutZeroHz } from './factorize.ts';
import { series } from './interconnect.ts';
import { staticGain, withScaledStates, type SampleTime, type StateSpace } from './state-space.ts';
import { fromTransferFunction, requireProper } from './transfer-function.ts';

/** gain·Π(s − zero) / Π(s − pole), with both members of each complex pair listed. */
export interface ZeroPoleGain {
  readonly zeros: readonly Complex[];
  readonly poles: readonly Complex[];
  readonly gain: number;
}

/** The two members of a pair may differ by this share, as when printed to few digits. */
const PAIR_TOLERANCE = 1e-6;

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

/** Factors a system with one input and one output. Hidden modes appear as both pole and zero. */
export function toZeroPoleGain(system: StateSpace): ZeroPoleGain {
  const { zeros, poles, gain } = factorAboutZeroHz(system);
  const place = ({ re, im }: Complex): Complex => complex(system.Ts === null ? re : re + 1, im);
  return { zeros: zeros.map(place), poles: poles.map(place), gain };
}

/** Drops each pole that has a zero within `gapAllowed(pole)` of it, and that zero. */
export function withoutCancellations(
  factors: ZeroPoleGain,
  gapAllowed: (pole: Complex) => number,
): ZeroPoleGain {
  const [ownZeros, ownPoles] = [factors.zeros, factors.poles].map((roots) => {
    const { pairs, reals } = groupRoots(roots);
    return [...pairs, ...reals.map((root) => [root])];
  });
  const keptPoles = ownPoles.filter((pole) => {
    const match = ownZeros.findIndex(
      (zero) => zero.length === pole.length && distance(zero[0], pole[0]) <= gapAllowed(pole[0]),
    );
    if (match >= 0) ownZeros.splice(match, 1);
    return match < 0;
  });
  return { zeros: ownZeros.flat(), poles: keptPoles.flat(), gain: factors.gain };
}
