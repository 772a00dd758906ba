import { clamp, median, range, sum } from '../../../src/base/numbers.ts';
import { valueAt } from '../../../src/plot/samples.ts';
import type { Samples } from '../types.ts';

/** A phase that bends by less than this from one line to the next is taken for signal. */
const SMOOTH_DEGREES = 45;
/** So many lines on either side must be smooth too; in pure noise that is rare. */
const SMOOTH_REACH = 2;
/** Decides a step of about half a turn: down through a resonance, up through an antiresonance. */
const LEAN_DEGREES = 30;

const turnsIn = (degrees: number): number => 360 * Math.round(degrees / 360);
const wrapped = (degrees: number): number => degrees - turnsIn(degrees);

function isSmoothAt(degrees: ArrayLike<number>, at: number): boolean {
  for (let i = at - SMOOTH_REACH; i <= at + SMOOTH_REACH; i++) {
    const bend = wrapped(degrees[i - 1] - 2 * degrees[i] + degrees[i + 1]);
    if (!(Math.abs(bend) < SMOOTH_DEGREES)) return false;
  }
  return true;
}

/** Whether the magnitude bulges upward between two lines. */
function isPeakBetween(decibels: ArrayLike<number>, from: number, to: number): boolean {
  const [before, after] = [Math.max(0, from - 2), Math.min(decibels.length - 1, to + 2)];
  return 2 * decibels[(from + to) >> 1] > decibels[before] + decibels[after];
}

/**
 * The phase on the branch that Bode's relation gives for the first octave: −180° for a rigid body,
 * −270° with an integrator. A negative gain counts as lag.
 */
function startingPhase({ x, y }: Samples, degrees: ArrayLike<number>): number {
  const first: number[] = [];
  for (let i = 0; i < x.length && !(first.length > 1 && x[i] > 2 * x[first[0]]); i++) {
    if (Number.isFinite(degrees[i])) first.push(i);
  }
  const half = first.length >> 1;
  const slopes = range(half).map((k) => {
    const [i, j] = [first[k], first[k + half]];
    return (y[j] - y[i]) / (20 * Math.log10(x[j] / x[i]));
  });
  const expected = clamp(90 * (half > 0 ? median(slopes) : 0), -270, 270) - 45;
  const radians = first.slice(0, 7).map((i) => (degrees[i] * Math.PI) / 180);
  const start =
    (Math.atan2(sum(radians.map(Math.sin)), sum(radians.map(Math.cos))) * 180) / Math.PI;
  return start + turnsIn(expected - start);
}

/**
 * A continuous phase. In a measurement only smooth stretches carry the branch forward, so where
 * noise takes over the phase scatters about the last good value instead of drifting by whole turns.
 */
export function unwrapPhase(
  magnitude: Samples,
  degrees: ArrayLike<number>,
  isMeasured: boolean,
): Float64Array {
  const phase = new Float64Array(degrees.length);
  let [anchor, anchorAt] = [startingPhase(magnitude, degrees), 0];
  for (let i = 0; i < phase.length; i++) {
    const lean = isPeakBetween(magnitude.y, anchorAt, i) ? -LEAN_DEGREES : LEAN_DEGREES;
    phase[i] = degrees[i] + turnsIn(anchor + lean - degrees[i]);
    if (Number.isFinite(phase[i]) && (!isMeasured || isSmoothAt(degrees, i))) {
      [anchor, anchorAt] = [phase[i], i];
    }
  }
  return phase;
}

/** Moves each line by whole turns to within half a turn of the reference. Beyond it, the shift holds. */
export function alignPhase({ x, y }: Samples, reference: Samples): Float64Array {
  const shifts = Float64Array.from(x, (hz, i) =>
    turnsIn(valueAt(reference, hz, 'linear', 'linear') - y[i]),
  );
  let shift = shifts.find(Number.isFinite) ?? 0;
  return shifts.map((own, i) => {
    if (Number.isFinite(own)) shift = own;
    return y[i] + shift;
  });
}

/** The typical distance between two magnitudes in dB; infinite where they share no frequencies. */
export function magnitudeDistance({ x, y }: Samples, other: Samples): number {
  const stride = Math.ceil(x.length / 64);
  const distances = range(Math.ceil(x.length / stride))
    .map((k) => Math.abs(y[k * stride] - valueAt(other, x[k * stride], 'log', 'linear')))
    .filter(Number.isFinite);
  return distances.length > 0 ? median(distances) : Infinity;
}
