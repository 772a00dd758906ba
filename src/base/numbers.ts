export const toRadPerSecond = (hz: number): number => 2 * Math.PI * hz;
export const toHz = (radPerSecond: number): number => radPerSecond / (2 * Math.PI);
export const toDegrees = (radians: number): number => (radians * 180) / Math.PI;
export const toDecibels = (gain: number): number => 20 * Math.log10(gain);

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));

/** For JSON, which has neither infinity nor NaN. */
export const finiteOrNull = (value: number): number | null =>
  Number.isFinite(value) ? value : null;

/** Scaling by a power of two rounds nothing. Zero and non-finite values give 1. */
export const nearestPowerOfTwo = (value: number): number =>
  value > 0 && Number.isFinite(value) ? 2 ** Math.round(Math.log2(value)) : 1;

/** 0, 1, …, count − 1. */
export function range(count: number): number[] {
  const places: number[] = [];
  for (let i = 0; i + 1 <= count; i++) places.push(i);
  return places;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

/** Unlike `Math.max(...values)`, this takes arrays of any length. */
export function largest(values: Iterable<number>): number {
  let result = -Infinity;
  for (const value of values) result = Math.max(result, value);
  return result;
}

export function smallest(values: Iterable<number>): number {
  let result = Infinity;
  for (const value of values) result = Math.min(result, value);
  return result;
}

/** Of two middle values, the upper. NaN where there are none. */
export const median = (values: ArrayLike<number>): number =>
  new Float64Array(values).sort().at(values.length >> 1) ?? NaN;

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(sum(values.map(Math.log)) / values.length);

export const ascending = (a: number, b: number): number => a - b;

/** `count` values from `low` to `high` with a constant ratio. */
export const logSpaced = (low: number, high: number, count: number): number[] =>
  range(count).map((i) => low * (high / low) ** (count > 1 ? i / (count - 1) : 0));
