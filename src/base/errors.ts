/** The user's file, option or model is at fault. The message names the cause and the cure. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The input is sound, but no result meets it. The message says what stands in the way. */
export class NoResultError extends Error {
  override name = 'NoResultError';
}

/** A factorization or equation has no usable solution in double precision. */
export class NumericalError extends Error {
  override name = 'NumericalError';
}

/** Runs a computation whose numerical failure is an expected outcome, reported as `undefined`. */
export function attempt<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof NumericalError) return undefined;
    throw error;
  }
}
