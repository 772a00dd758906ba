// A sampled model is designed in w = (2/Ts)·(z − 1)/(z + 1), where frequencies lie higher than they are.
import { range } from '../base/numbers.ts';
import { abs, complex, type Complex } from '../linalg/complex.ts';
import type { SampleTime } from '../lti/state-space.ts';
import type { ZeroPoleGain } from '../lti/zero-pole-gain.ts';

/** Where a frequency lies in the w-plane, in the same unit. The Nyquist frequency lies very far out. */
export const warpedHz = (hz: number, Ts: SampleTime): number =>
  Ts === null ? hz : Math.tan(Math.PI * Math.min(hz * Ts, 0.5)) / (Math.PI * Ts);

/** The image of z = e^(root·Ts). A pair above the Nyquist frequency would fold back, so it turns real. */
function warpedRoot(root: Complex, Ts: number): Complex {
  const { re, im } = Math.abs(root.im) * Ts < Math.PI ? root : complex(-abs(root));
  const [x, y] = [re * Ts, im * Ts];
  const factor = 2 / Ts / (1 + Math.cos(y) / Math.cosh(x));
  return complex(factor * Math.tanh(x), (factor * Math.sin(y)) / Math.cosh(x));
}

/**
 * A proper function of s as one of w with matched poles and zeros, so that each keeps its true frequency
 * and damping. The gain is exact towards 0 Hz, and the phase is not kept: no weight's phase affects γ.
 */
export function inWPlane({ zeros, poles, gain }: ZeroPoleGain, Ts: SampleTime): ZeroPoleGain {
  if (Ts === null) return { zeros, poles, gain };
  const images = (roots: readonly Complex[]): Complex[] =>
    roots.map((root) => warpedRoot(root, Ts));
  const stretch = (roots: readonly Complex[]): number =>
    roots.reduce((all, root) => all * (abs(warpedRoot(root, Ts)) / abs(root) || 1), 1);
  // Zeros at infinity go to z = 0, as ever faster real ones do.
  const surplus = poles.length - zeros.length;
  return {
    zeros: [...images(zeros), ...range(surplus).map(() => complex(-2 / Ts))],
    poles: images(poles),
    gain: ((gain * stretch(poles)) / stretch(zeros)) * (Ts / 2) ** surplus,
  };
}
