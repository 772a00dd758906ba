// The user's own weights and peaks as factors, refused where they cannot serve as weights.
import { InputError } from '../base/errors.ts';
import { sum, toHz, toRadPerSecond } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { parseModel } from '../formats/model-json.ts';
import { abs, complex, type Complex } from '../linalg/complex.ts';
import { inContinuousTime } from '../lti/bilinear.ts';
import { describeSampleTime, isSameSampleTime } from '../lti/sample-time.ts';
import { isSiso, type SampleTime } from '../lti/state-space.ts';
import { toZeroPoleGain, type ZeroPoleGain } from '../lti/zero-pole-gain.ts';
import { inWPlane, warpedHz } from './w-plane.ts';
import type { OwnWeight, Peak, WeightName } from './weight-settings.ts';

/** Over the bandwidth: a slower root is at 0 Hz, and a faster pole would drown the others in rounding. */
const [AT_ORIGIN, FASTEST_POLE] = [1e-9, 1e7];
const LEAST_DAMPING = 1e-5;
/** Over a peak's frequency. */
const DEFAULT_PEAK_WIDTH = 0.04;

const TITLES: Record<WeightName, string> = {
  s: 'error weight',
  ks: 'effort weight',
  t: 'weight on T',
  output: 'output disturbance',
  input: 'input disturbance',
};

export const weightTitle = (on: WeightName): string => `The ${TITLES[on]} (--weight-${on})`;

const countAtOrigin = (roots: readonly Complex[]): number =>
  roots.filter((root) => abs(root) === 0).length;

/** Poles at 0 Hz less zeros there. */
export const integratorCount = (factors: readonly ZeroPoleGain[]): number =>
  sum(factors.map(({ zeros, poles }) => countAtOrigin(poles) - countAtOrigin(zeros)));

function requireStablePole(pole: Complex, on: WeightName, bandwidth: number): void {
  const [name, size] = [weightTitle(on), abs(pole)];
  const where = `at ${figure(toHz(size))} Hz`;
  if (size === 0) {
    if (on === 's') return;
    throw new InputError(
      `${name} has an integrator, which no controller can stabilize: move that pole to a low frequency. Only the error weight may have one.`,
    );
  }
  if (pole.re > LEAST_DAMPING * size) {
    throw new InputError(
      `${name} has an unstable pole ${where}: mirror it into the stable region, which keeps the weight's magnitude.`,
    );
  }
  if (pole.re > -LEAST_DAMPING * size) {
    throw new InputError(
      `${name} has an undamped pole ${where}, so it asks for infinite attenuation: give it some damping, or use --peak.`,
    );
  }
  if (size > FASTEST_POLE * bandwidth) {
    throw new InputError(
      `${name} has a pole ${where}, too far above the bandwidth to compute with: keep it below ${figure(toHz(FASTEST_POLE * bandwidth))} Hz.`,
    );
  }
}

/** An expression as a model: one in z gets the sample rate. */
export const typedWeight = (text: string, sampleRateHz: number): object =>
  /\bz\b|\dz/.test(text) ? { tf: text, Ts: 1 / sampleRateHz } : { tf: text };

/** The weight in rad/s: a function of s, or of w where it has a sample time. */
export function readWeight(
  { on, model }: OwnWeight,
  bandwidthHz: number,
): ZeroPoleGain & { readonly Ts: SampleTime } {
  const name = weightTitle(on);
  const { system, delay } = parseModel(model, name);
  if (!isSiso(system))
    throw new InputError(`${name} must have one input and one output: give one for each axis.`);
  if (delay) throw new InputError(`${name} has a delay, but only its magnitude counts: remove it.`);
  const bandwidth = toRadPerSecond(bandwidthHz);
  const settled = (root: Complex): Complex =>
    abs(root) < AT_ORIGIN * bandwidth ? complex(0) : root;
  let continuous;
  try {
    continuous = inContinuousTime(system);
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    throw new InputError(`${name} has a pole at z = −1: give it some damping.`, { cause });
  }
  const factors = toZeroPoleGain(continuous);
  const [zeros, poles] = [factors.zeros.map(settled), factors.poles.map(settled)];
  for (const pole of poles) requireStablePole(pole, on, bandwidth);
  return { zeros, poles, gain: factors.gain, Ts: system.Ts };
}

/** The weight in the plane in which a plant with sample time `Ts` is designed. */
export function ownFactors(weight: OwnWeight, bandwidthHz: number, Ts: SampleTime): ZeroPoleGain {
  const own = readWeight(weight, bandwidthHz);
  if (own.Ts === null) return inWPlane(own, Ts);
  if (isSameSampleTime(own.Ts, Ts)) return own;
  throw new InputError(
    `${weightTitle(weight.on)} is ${describeSampleTime(own.Ts)}, but the plant's model is ${describeSampleTime(Ts)}: give the weight as a function of s.`,
  );
}

/** The roots of s² + 2·damping·size·s + size². */
function pairOf(size: number, damping: number): Complex[] {
  const spread = Math.sqrt(Math.abs(1 - damping ** 2));
  return damping < 1
    ? [1, -1].map((sign) => complex(-damping * size, sign * spread * size))
    : [complex(-size * (damping + spread)), complex(-size / (damping + spread))];
}

export const peakWidthHz = ({ hz, widthHz }: Peak): number => widthHz ?? DEFAULT_PEAK_WIDTH * hz;

/**
 * (s² + 2ζhωs + ω²)/(s² + 2ζωs + ω²): h at the peak and 1 far from it. In the w-plane its frequency and
 * width are prewarped, which keeps the height exact.
 */
export function peakFactors(peak: Peak, Ts: SampleTime): ZeroPoleGain {
  const { hz, db } = peak;
  const damping = peakWidthHz(peak) / (2 * hz);
  if (damping < LEAST_DAMPING) {
    throw new InputError(
      `The peak at ${figure(hz)} Hz is too narrow to compute with: make it ${figure(2 * LEAST_DAMPING * hz, 2)} Hz wide or more.`,
    );
  }
  const angle = toRadPerSecond(hz) * (Ts ?? 0);
  const warped = Ts === null ? damping : (damping * angle) / Math.sin(angle);
  const size = toRadPerSecond(warpedHz(hz, Ts));
  return { zeros: pairOf(size, warped * 10 ** (db / 20)), poles: pairOf(size, warped), gain: 1 };
}
