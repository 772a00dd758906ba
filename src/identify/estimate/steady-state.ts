// Which periods of an experiment are alike, and how they drift.
import { ascending, largest, range, smallest, sum } from '../../base/numbers.ts';
import { isConstant } from './records.ts';
import { meanOf, varianceOf } from './trend.ts';

/** A period is unsettled if it differs from the next by this many times the usual power. */
const UNSETTLED = 4;
/** Shares of a signal's power: a change too small to matter, and one that ends the excitation. */
const NEGLIGIBLE = 1e-12;
const BROKEN_OFF = 0.01;
/** In standard deviations. */
const SIGNIFICANT_DRIFT = 3;

/** `count` periods, of which the first begins at `start`. Neither that nor the period need be whole. */
export interface Periods {
  readonly start: number;
  readonly period: number;
  readonly count: number;
}

/** The samples from and to which the drives run: a long constant stretch at either end is no part. */
export function activeSpan(drives: readonly Float64Array[]): [number, number] {
  const { length } = drives[0];
  const spans = drives
    .filter((x) => !isConstant(x))
    .map((x) => {
      const from = x.findIndex((value) => value !== x[0]);
      const to = x.findLastIndex((value) => value !== x[length - 1]) + 1;
      let longestRun = 1;
      for (let n = from + 1, run = 1; n < to; n++) {
        run = x[n] === x[n - 1] ? run + 1 : 1;
        if (run > longestRun) longestRun = run;
      }
      const isPause = (run: number): boolean => from < to && run > 2 * longestRun;
      return [isPause(from) ? from : 0, isPause(length - to) ? to : length];
    });
  if (spans.length === 0) return [0, length];
  return [smallest(spans.map(([from]) => from)), largest(spans.map(([, to]) => to))];
}

function periodAt(x: Float64Array, { start, period }: Periods, p: number): Float64Array {
  const from = Math.floor(start + p * period);
  return x.subarray(from, from + Math.floor(period));
}

/** Period p + 1 less period p. */
function changeAfter(x: Float64Array, periods: Periods, p: number): Float64Array {
  const [whole, fraction] = [Math.floor(periods.period), periods.period % 1];
  const from = Math.floor(periods.start + p * periods.period);
  const change = new Float64Array(whole - 1);
  for (let n = 0, at = from + whole; n < change.length; n++, at++)
    change[n] = x[at] + fraction * (x[at + 1] - x[at]) - x[from + n];
  return change;
}

/** The power of each period's change to the next, the usual such power, and the signal's own. */
function changesOf(
  x: Float64Array,
  periods: Periods,
): { changes: number[]; usual: number; power: number } {
  const changes = range(periods.count - 1).map((p) => varianceOf(changeAfter(x, periods, p)));
  const power = varianceOf(periodAt(x, periods, periods.count >> 1));
  const later = changes.slice(changes.length >> 1).sort(ascending);
  // Of two periods, only the end of their difference shows the noise.
  const usual =
    changes.length > 1
      ? later[(later.length - 1) >> 1]
      : varianceOf(changeAfter(x, periods, 0).subarray(Math.floor(periods.period / 2)));
  return { changes, usual: Math.max(usual, NEGLIGIBLE * power), power };
}

/** How many periods at the start still hold a transient: at most half of them. */
export function transientPeriods(signals: readonly Float64Array[], periods: Periods): number {
  if (periods.count < 2) return 0;
  const unsettled = signals.map((x) => {
    const { changes, usual } = changesOf(x, periods);
    const settled = changes.findIndex((change) => change <= UNSETTLED * usual);
    return settled < 0 ? changes.length : settled;
  });
  return Math.min(largest(unsettled), periods.count >> 1);
}

/** How many periods at the end were recorded while the excitation faded or stopped. */
export function fadingPeriods(drives: readonly Float64Array[], periods: Periods): number {
  if (periods.count < 4) return 0;
  return largest(
    drives.map((x) => {
      const { changes, usual, power } = changesOf(x, periods);
      const bound = Math.max(UNSETTLED * usual, BROKEN_OFF * power);
      return changes.length - 1 - changes.findLastIndex((change) => change <= bound);
    }),
  );
}

/**
 * The drift per sample, from the periods' means. A line fitted to the samples would also take a part of
 * the periodic signal.
 */
export function driftOf(
  x: Float64Array,
  periods: Periods,
): { slope: number; isSignificant: boolean } {
  if (periods.count < 2) return { slope: 0, isSignificant: false };
  const steps = range(periods.count - 1).map((p) => meanOf(changeAfter(x, periods, p)));
  const step = sum(steps) / steps.length;
  const variance =
    steps.length > 2
      ? varianceOf(Float64Array.from(steps)) / (steps.length - 1)
      : varianceOf(changeAfter(x, periods, steps.length - 1));
  const floor = NEGLIGIBLE * varianceOf(periodAt(x, periods, 0));
  return {
    slope: step / periods.period,
    isSignificant: step ** 2 > SIGNIFICANT_DRIFT ** 2 * Math.max(variance, floor),
  };
}
