// A frequency response between its lines.
import { clamp } from '../base/numbers.ts';
import {
  abs,
  add,
  arg,
  complex,
  divide,
  exp,
  multiply,
  scale,
  type Complex,
} from '../linalg/complex.ts';
import { responseEntry, type FrequencyResponse } from './frequency-response.ts';

/** A phase step beyond this could as well have gone the other way round. */
const AMBIGUOUS_TURN = (5 / 6) * Math.PI;

/** The index of the last line at or below `hz`, kept within the intervals that there are. */
export function intervalOf(frequencyHz: ArrayLike<number>, hz: number): number {
  let [low, high] = [0, frequencyHz.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (frequencyHz[middle] <= hz) low = middle;
    else high = middle;
  }
  return low;
}

/** The parabola's slope at the line between two intervals, limited against overshoot (Hyman). */
function slopeAtLine(own: number, width: number, other: number, otherWidth: number): number {
  if (!Number.isFinite(other)) return own;
  if (own * other <= 0) return 0;
  const bound = 3 * Math.min(Math.abs(own), Math.abs(other));
  return clamp((own * otherWidth + other * width) / (width + otherWidth), -bound, bound);
}

/** The rise of a monotone cubic over the share t of the middle one of three intervals. */
function cubicRise(rises: readonly number[], widths: readonly number[], t: number): number {
  const [before, own, after] = rises.map((rise, i) => rise / widths[i]);
  const start = slopeAtLine(own, widths[1], before, widths[0]);
  const end = slopeAtLine(own, widths[1], after, widths[2]);
  return widths[1] * t * (own * t * (3 - 2 * t) + (1 - t) * (start * (1 - t) - end * t));
}

/**
 * One entry at a frequency within the response's band. Log gain and phase follow monotone cubics in log
 * frequency, so slopes are exact and noise does not overshoot. Where the phase steps by about half a
 * turn, it is taken to fall at a peak and to rise at a dip. Next to 0 Hz or a zero value the line is
 * straight.
 */
export function interpolateEntry(
  response: FrequencyResponse,
  hz: number,
  output = 0,
  input = 0,
): Complex {
  const { frequencyHz } = response;
  const k = intervalOf(frequencyHz, hz);
  const line = (point: number): Complex => responseEntry(response, point, output, input);
  if (hz === frequencyHz[k]) return line(k);
  if (hz === frequencyHz[k + 1]) return line(k + 1);
  const intervals = [k - 1, k, k + 1];
  const ratios = intervals.map((i) =>
    i >= 0 && i + 1 < frequencyHz.length && frequencyHz[i] > 0
      ? divide(line(i + 1), line(i))
      : complex(NaN, NaN),
  );
  const gains = ratios.map((ratio) => Math.log(abs(ratio)));
  if (!Number.isFinite(gains[1])) {
    const share = (hz - frequencyHz[k]) / (frequencyHz[k + 1] - frequencyHz[k]);
    return add(scale(line(k), 1 - share), scale(line(k + 1), share));
  }
  const turns = ratios.map(arg);
  const dip = Math.sign(gains[2] - gains[0]);
  if (-dip * turns[1] > AMBIGUOUS_TURN) turns[1] += 2 * Math.PI * dip;
  const widths = intervals.map((i) => Math.log(frequencyHz[i + 1] / frequencyHz[i]));
  const t = Math.log(hz / frequencyHz[k]) / widths[1];
  return multiply(line(k), exp(complex(cubicRise(gains, widths, t), cubicRise(turns, widths, t))));
}

/** Frequencies between those lines where the phase of the first entry steps by more than 45°. */
export function pointsInWideTurns(response: FrequencyResponse): number[] {
  const { frequencyHz } = response;
  return Array.from(frequencyHz.subarray(1)).flatMap((hz, k) => {
    const ratio = divide(responseEntry(response, k + 1), responseEntry(response, k));
    return ratio.re < Math.abs(ratio.im)
      ? [1, 2, 3].map((quarter) => hz + ((frequencyHz[k] - hz) * quarter) / 4)
      : [];
  });
}
