import { range, toRadPerSecond } from '../base/numbers.ts';
import { abs, add, complex, divide, multiply, type Complex } from '../linalg/complex.ts';
import { UNDAMPED } from './root-grid.ts';
import type { SampleTime } from './state-space.ts';
import type { ZeroPoleGain } from './zero-pole-gain.ts';
import { valueOfFactors } from './zeros.ts';

/** Factors in z − 1 as factors in v = (z − 1)/(z + 1), where the unit circle is the imaginary axis. */
function inBilinearVariable({ zeros, poles, gain }: ZeroPoleGain): ZeroPoleGain {
  // z − 1 − r = ((2 + r)·v − r)/(1 − v).
  const lead = (root: Complex): Complex => add(complex(2), root);
  const isFinite = (root: Complex): boolean => abs(lead(root)) > 0;
  const images = (roots: readonly Complex[]): Complex[] =>
    roots.filter(isFinite).map((root) => divide(root, lead(root)));
  const weight = (roots: readonly Complex[]): number =>
    roots.reduce((all, root) => multiply(all, isFinite(root) ? lead(root) : complex(2)), complex(1))
      .re;
  const surplus = poles.length - zeros.length;
  return {
    zeros: [...images(zeros), ...range(surplus).map(() => complex(1))],
    poles: images(poles),
    gain: ((-1) ** surplus * gain * weight(zeros)) / weight(poles),
  };
}

/**
 * The response, by Hz, of factors in s or z − 1. Roots within rounding of the stability boundary are
 * put on it, so the phase is free of noise right up to an undamped root.
 */
export function factoredResponse(factors: ZeroPoleGain, Ts: SampleTime): (hz: number) => Complex {
  const { zeros, poles, gain } = Ts === null ? factors : inBilinearVariable(factors);
  const rounding = Ts === null ? 0 : 4 * Number.EPSILON;
  const settled = (root: Complex): Complex =>
    Math.abs(root.re) <= UNDAMPED * abs(root) + rounding ? complex(0, root.im) : root;
  const exact = { zeros: zeros.map(settled), poles: poles.map(settled), gain };
  if (Ts === null) return (hz) => valueOfFactors(exact, complex(0, toRadPerSecond(hz)));
  const atNyquist = complex(gain * 0 ** (poles.length - zeros.length));
  return (hz) =>
    hz >= 0.5 / Ts ? atNyquist : valueOfFactors(exact, complex(0, Math.tan(Math.PI * hz * Ts)));
}
