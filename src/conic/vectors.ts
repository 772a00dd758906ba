import { dot } from '../base/numbers.ts';

export const norm = (a: Float64Array): number => Math.sqrt(dot(a, a));

/** a + factor·b. */
export function plus(a: Float64Array, b: Float64Array, factor = 1): Float64Array {
  const result = new Float64Array(a.length);
  for (let k = 0; k < a.length; k++) result[k] = a[k] + factor * b[k];
  return result;
}
