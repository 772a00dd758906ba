import { figure } from '../../base/phrases.ts';
import type { ArrayVariable } from '../data-file.ts';
import type { Reading } from '../table/reading.ts';

export type Timing = Pick<ArrayVariable, 'sampleTime' | 'unevenTime'>;

/** In samples. One lost sample puts some time stamp half a sample off the even grid. */
const MOST_JITTER = 0.4;
/** A short record hides a lost sample from that test, but not from this one on each step. */
const MOST_STEP_ERROR = 0.6;
const UNREMARKED_JITTER = 0.01;
/** Drops the rounding of a quotient such as 0.3 / 3. */
const STEP_DIGITS = 13;

const TIME_UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(s|secs?|seconds?|sek|sekunden?)$/i, 1],
  [/^(ms|msecs?|millis|milliseconds?)$/i, 1e-3],
  [/^([uµμ]s|[uµμ]secs?|micros|microseconds?)$/i, 1e-6],
  [/^(ns|nsecs?|nanoseconds?)$/i, 1e-9],
  [/^(min|minutes?)$/i, 60],
];
const TIME_NAME =
  /^(?:(?:elapsed|rel(?:ative)?\.?)[ _]?)?(?:time[ _]?stamps?|times?|zeit|temps|tijd|tiempo|tout|t(?![a-z]))[\s_/([]*(?:in )?([\p{L}]*)[\s)\]]*$/iu;

export const secondsPerUnit = (unit: string): number | undefined =>
  TIME_UNITS.find(([pattern]) => pattern.test(unit))?.[1];

/** Seconds per unit for a name such as `Time (ms)`; `null` for `t`, which states none. */
export function timeScaleOf(written: string): number | null | undefined {
  const name = written.normalize('NFKC');
  const unit = TIME_NAME.exec(name)?.[1];
  if (unit === '') return null;
  // `x-axis (second)` and a bare `ms` name a time too.
  return secondsPerUnit(
    unit ?? /^(?:x[- ]?(?:axis)? ?\()?([\p{L}]{2,}|s(?=\)))\)?$/iu.exec(name)?.[1] ?? '',
  );
}

/** The sample time that time stamps show, or why they show none. `scale` is seconds per unit. */
export function timingOf(
  times: Float64Array,
  scale: number | null,
  subject: string,
  reading: Reading,
): Timing {
  const last = times.length - 1;
  if (last < 1) return {};
  const missing = times.findIndex((time) => !Number.isFinite(time));
  if (missing >= 0) {
    const problem = `${subject} is not a finite number at sample ${missing + 1}: correct it, or give --sample-rate to do without the time stamps`;
    return { unevenTime: reading.error(problem).message };
  }
  const step = (times[last] - times[0]) / last;
  let [jitter, worst, oddest] = [step > 0 ? 0 : NaN, 1, -1];
  for (let k = 1; k <= last; k++) {
    jitter = Math.max(jitter, Math.abs((times[k] - times[0]) / step - k));
    const gap = times[k] - times[k - 1];
    const oddness = Math.abs(gap - (step > 0 ? step : 0));
    if (oddness > oddest) [worst, oddest] = [k, oddness];
  }
  if (!(jitter <= MOST_JITTER && oddest <= MOST_STEP_ERROR * step)) {
    const stamps = `from ${figure(times[worst - 1], 10)} to ${figure(times[worst], 10)}`;
    const problem = `${subject} is uneven, and steps ${stamps} at sample ${worst + 1}: resample the record, or give --sample-rate if only the time stamps are off`;
    return { unevenTime: reading.error(problem).message };
  }
  if (scale === null && step >= 1 - UNREMARKED_JITTER) {
    reading.warn(`${subject} states no unit and steps by ${figure(step)}: give --sample-rate`);
    return {};
  }
  if (scale === null) reading.warn(`${subject} states no unit: read it in seconds`);
  if (jitter > UNREMARKED_JITTER)
    reading.warn(`${subject} strays by up to ${figure(jitter, 2)} samples: took it as even`);
  return { sampleTime: Number((step * (scale ?? 1)).toPrecision(STEP_DIGITS)) };
}
