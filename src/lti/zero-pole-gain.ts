import { InputError } from '../base/errors.ts';
import { smallest } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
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
function groupRoots(roots: readonly Complex[]): { pairs: Complex[][]; reals: Complex[] } {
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

/** One or two poles, and no more zeros than that. */
export interface RootSection {
  readonly poles: Complex[];
  readonly zeros: Complex[];
}

/**
 * Deals roots into real sections of first and second order. From the slowest up, each zero goes to the
 * nearest poles with room, which keeps every section's gain as flat as may be. Two real poles share a
 * section only to take a pair of zeros.
 */
export function pairRoots(factors: Pick<ZeroPoleGain, 'zeros' | 'poles'>): RootSection[] {
  requireProper(factors.zeros.length, factors.poles.length);
  const [zeros, poles] = [factors.zeros, factors.poles].map((roots) =>
    groupRoots(roots.toSorted((a, b) => abs(a) - abs(b))),
  );
  const sections: RootSection[] = [];
  for (const pair of zeros.pairs) {
    const gap = (pole?: Complex): number => (pole ? distance(pole, pair[0]) : Infinity);
    poles.reals.sort((a, b) => gap(a) - gap(b));
    poles.pairs.sort((a, b) => gap(a[0]) - gap(b[0]));
    const realsAreNearer = gap(poles.reals.at(1)) < gap(poles.pairs.flat().at(0));
    const own = realsAreNearer ? poles.reals.splice(0, 2) : poles.pairs.splice(0, 1).flat();
    sections.push({ poles: own, zeros: pair });
  }
  for (const own of [...poles.pairs, ...poles.reals.map((pole) => [pole])]) {
    sections.push({ poles: own, zeros: [] });
  }
  for (const zero of zeros.reals) {
    const withRoom = sections.filter((section) => section.zeros.length < section.poles.length);
    takeNearest(withRoom, zero, (section) => section.poles[0]).zeros.push(zero);
  }
  return sections;
}

/** Realizes the factors as a chain of first- and second-order sections, each zero near its pole. */
export function fromZeroPoleGain<Time extends SampleTime>(
  factors: ZeroPoleGain,
  Ts: Time,
): StateSpace<Time> {
  const chain = pairRoots(factors).map((section) =>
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
