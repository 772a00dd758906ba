// How the checker allows for double precision, and how it refuses.

/** Of the sizes that went into a few operations: 32 times the error of one. */
export const ROUNDING = 2 ** -48;
/** Covers underflow, also under a square root. */
export const TINY = 1e-150;

/** Raises a bound that was itself computed, in up to a million additions, above its own rounding. */
export const upward = (bound: number): number => bound * (1 + 2 ** -30) + TINY;

export const modulus = (re: number, im: number): number => Math.sqrt(re * re + im * im) + TINY;

/** The evidence does not prove the claim. */
export class Unproven extends Error {
  override name = 'Unproven';
}

/** Each condition is written so that NaN fails it. */
export function demand(holds: boolean, reason: string): asserts holds {
  if (!holds) throw new Unproven(reason);
}
