import { InputError } from '../../base/errors.ts';
import { largest } from '../../base/numbers.ts';
import { fittedMatrices, STATE } from '../../formats/matrix-json.ts';
import { solveRight } from '../../linalg/lu.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { eigenvalues } from '../../linalg/schur.ts';
import { discretize } from '../../lti/discretize.ts';
import { stateSpace } from '../../lti/state-space.ts';
import type { PurifiedSettings } from './settings.ts';

/** x⁺ = A·x + B·u + R·d and y = C·x + D·d. */
export interface Plant {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly R: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
  readonly Ts: number;
}

const MOST_STATES = 60;
/** The logarithm of a mode's growth in one sample. */
const MOST_GROWTH = 30;

function held({ A, B, R, C, D, Ts }: Plant): Plant {
  const [inputs, I] = [Matrix.beside(B, R), Matrix.identity(A.rows)];
  const whole = stateSpace(A, inputs, I, inputs.scaled(0), null);
  if (!(largest(eigenvalues(A).map(({ re }) => re)) * Ts < MOST_GROWTH))
    throw new InputError('The plant runs away within one sample: check that "Ts" is in seconds.');
  const sampled = discretize(whole, Ts, { method: 'zoh' });
  // The outputs are the given states, whichever the sampled system has.
  const moved = sampled.C.times(sampled.B);
  const next = solveRight(sampled.C.times(sampled.A), sampled.C);
  return {
    A: next,
    B: moved.slice(ALL, [0, B.columns]),
    R: moved.slice(ALL, [B.columns]),
    C,
    D,
    Ts,
  };
}

/** The sampled plant, and the feedback gain if one is given. */
export function plantOf({ plant: written, feedback }: PurifiedSettings): {
  plant: Plant;
  K: Matrix | null;
} {
  const isGiven = feedback !== undefined && feedback !== 'observer';
  const { feedback: K, ...matrices } = fittedMatrices(
    { ...written, D: written.D ?? 0, feedback: isGiven ? feedback : 0 },
    {
      A: [STATE, STATE],
      B: [STATE, 'control'],
      R: [STATE, 'disturbance'],
      C: ['output', STATE],
      D: ['output', 'disturbance'],
      feedback: ['control', 'output'],
    },
    'The plant',
  );
  const states = matrices.A.rows;
  if (states === 0) throw new InputError('The plant has no states: give "A" at least one row.');
  if (states > MOST_STATES) {
    throw new InputError(
      `The plant has ${states} states, and a purified-output design takes at most ${MOST_STATES}: reduce it first.`,
    );
  }
  if (matrices.B.maxAbs() === 0) throw new InputError('"B" is zero: no control moves the plant.');
  if (matrices.C.maxAbs() === 0 && matrices.D.maxAbs() === 0)
    throw new InputError('"C" and "D" are zero: the law has nothing to measure.');
  const plant = { ...matrices, Ts: written.Ts };
  return { plant: written.continuous ? held(plant) : plant, K: isGiven ? K : null };
}
