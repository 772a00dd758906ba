import { range } from '../base/numbers.ts';
import type { Samples, Scale } from './types.ts';
import { fromFraction, isPlottable, toFraction } from './axis.ts';

/** The first index whose value is at least `target`, or the length. The values rise. */
export function firstAtLeast(values: ArrayLike<number>, target: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The height of the drawn line at `at`; NaN in a gap or beyond its ends. */
export function valueAt({ x, y }: Samples, at: number, xScale: Scale, yScale: Scale): number {
  const next = firstAtLeast(x, at);
  if (x[next] === at) return isPlottable(y[next], yScale) ? y[next] : NaN;
  if (!isPlottable(y[next - 1], yScale) || !isPlottable(y[next], yScale)) return NaN;
  const fraction = toFraction({ scale: xScale, domain: [x[next - 1], x[next]] }, at);
  return fromFraction({ scale: yScale, domain: [y[next - 1], y[next]] }, fraction);
}

export function nearestValue(values: ArrayLike<number>, target: number): number | undefined {
  const next = Math.min(firstAtLeast(values, target), values.length - 1);
  if (next < 0) return undefined;
  const isPreviousNearer = next > 0 && target - values[next - 1] < values[next] - target;
  return values[isPreviousNearer ? next - 1 : next];
}

/** The closest value strictly beyond `from`, in the direction of `sign`. */
export function adjacentValue(values: ArrayLike<number>, from: number, sign: number): number {
  let index = firstAtLeast(values, from);
  if (sign < 0) index -= 1;
  else while (values[index] === from) index += 1;
  return index >= 0 && index < values.length ? values[index] : from;
}

/** Samples in rising order, without those that have no place on the x axis. */
export function inOrder({ x, y }: Samples, scale: Scale): Samples {
  let isSound = x.length === y.length;
  for (let i = 0; isSound && i < x.length; i++) {
    isSound = isPlottable(x[i], scale) && (i === 0 || x[i] >= x[i - 1]);
  }
  if (isSound) return { x, y };
  const kept = range(Math.min(x.length, y.length))
    .filter((i) => isPlottable(x[i], scale))
    .sort((i, j) => x[i] - x[j]);
  return { x: kept.map((i) => x[i]), y: kept.map((i) => y[i]) };
}

export function hasPlottable(values: ArrayLike<number>, scale: Scale): boolean {
  for (let i = 0; i < values.length; i++) if (isPlottable(values[i], scale)) return true;
  return false;
}
