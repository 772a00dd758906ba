import { InputError, NoResultError, NumericalError } from '../base/errors.ts';

/** A run that gave no result. `message` is for the user. */
export interface Failure {
  readonly status:
    | 'bad-input'
    | 'not-found'
    | 'numerical-failure'
    | 'internal-error'
    | 'cancelled'
    | 'solver-died';
  readonly message: string;
}

export function failureOf(error: unknown): Failure {
  if (error instanceof InputError) return { status: 'bad-input', message: error.message };
  if (error instanceof NoResultError) return { status: 'not-found', message: error.message };
  if (error instanceof NumericalError) {
    const message = `${error.message} Check the plant for extreme numbers, and for poles far outside the band of interest.`;
    return { status: 'numerical-failure', message };
  }
  return {
    status: 'internal-error',
    message: `Loopwright itself is at fault, please report this: ${String(error)}`,
  };
}
