// Discretization by matched poles and zeros. The work is done in w = z − 1.
import { NumericalError } from '../base/errors.ts';
import { range } from '../base/numbers.ts';
import { complex, divide, multiply, scale, type Complex } from '../linalg/complex.ts';
import { factorAboutZeroHz } from './factorize.ts';
import { parallel, sideBySide, stacked } from './interconnect.ts';
import { minimalRealization } from './minimal.ts';
import { expMinusOne, isAtOrigin } from './offset-roots.ts';
import { entriesOf, splitIntegrators } from './split.ts';
import { isSiso, type ContinuousSystem, type DiscreteSystem } from './state-space.ts';
import { fromZeroPoleGain, withoutCancellations, type ZeroPoleGain } from './zero-pole-gain.ts';

/** Beyond this real part of zero·Ts, the factor z − e^(zero·Ts) is constant in double precision. */
const FAR_ZERO = 40;
/** A zero within this share of a pole's damping from it belongs to a mode that the entry lacks. */
const CANCELLATION = 1e-10;

/**
 * Each factor s − r becomes (z − e^(r·Ts))·r/(e^(r·Ts) − 1), which has the same low-frequency asymptote
 * even for r = 0. Each zero at infinity becomes (z + 1)/2, so that no lag is added.
 */
function matchFactors({ zeros, poles, gain }: ZeroPoleGain, Ts: number): ZeroPoleGain {
  const image = (root: Complex): Complex => expMinusOne(scale(root, Ts));
  const weight = (root: Complex): Complex =>
    isAtOrigin(root) ? complex(1 / Ts) : divide(root, image(root));
  const isFar = (zero: Complex): boolean => zero.re * Ts > FAR_ZERO;
  const atInfinity = range(poles.length - zeros.length).map(() => complex(-2));
  const matchedGain = poles.reduce((product, pole, k) => {
    const zero = zeros.at(k);
    const above = !zero ? complex(1 / 2) : isFar(zero) ? scale(zero, -1) : weight(zero);
    return multiply(product, divide(above, weight(pole)));
  }, complex(gain)).re;
  if (!Number.isFinite(matchedGain)) throw new NumericalError('The matched gain overflows.');
  return {
    zeros: [...zeros.filter((zero) => !isFar(zero)).map(image), ...atInfinity],
    poles: poles.map(image),
    gain: matchedGain,
  };
}

const joined = (entries: ContinuousSystem[][]): ContinuousSystem =>
  minimalRealization(stacked(...entries.map((row) => sideBySide(...row))));

/** The entries share their integrators again, since spare ones would drift unseen. */
function matchEachEntry(system: ContinuousSystem, Ts: number): ContinuousSystem {
  const parts = entriesOf(system).map((row) =>
    row.map((entry) => {
      const factors = withoutCancellations(
        factorAboutZeroHz(entry),
        (pole) => CANCELLATION * Math.abs(pole.re),
      );
      return splitIntegrators(fromZeroPoleGain(matchFactors(factors, Ts), null));
    }),
  );
  const { integrators, rest } = splitIntegrators(
    joined(parts.map((row) => row.map((part) => part.integrators))),
  );
  return parallel(integrators, rest, joined(parts.map((row) => row.map((part) => part.rest))));
}

/**
 * Maps poles and zeros by z = e^(s·Ts) and keeps the low-frequency asymptote. With several channels
 * this is done entry by entry, which can raise the order.
 */
export function matchPolesAndZeros(system: ContinuousSystem, Ts: number): DiscreteSystem {
  const matched = isSiso(system)
    ? fromZeroPoleGain(matchFactors(factorAboutZeroHz(system), Ts), null)
    : matchEachEntry(system, Ts);
  return { ...matched, A: matched.A.shifted(1), Ts };
}
