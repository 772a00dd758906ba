import { InputError } from '../base/errors.ts';
import { range } from '../base/numbers.ts';
import { Matrix } from '../linalg/matrix.ts';
import { diagonalOf, series } from './interconnect.ts';
import {
  inputCount,
  spedUp,
  staticGain,
  type ContinuousSystem,
  type Model,
} from './state-space.ts';
import { fromTransferFunction } from './transfer-function.ts';

/** The coefficients, rising, of the numerator of the diagonal Padé approximant of eˣ. */
function padeCoefficients(degree: number): number[] {
  const coefficients = [1];
  for (let k = 1; k <= degree; k++) {
    coefficients.push((coefficients[k - 1] * (degree - k + 1)) / (k * (2 * degree - k + 1)));
  }
  return coefficients;
}

/** The all-pass Padé approximant of e^(−s·delay). */
export function pade(delay: number, order: number): ContinuousSystem {
  if (!(delay >= 0)) throw new InputError('A delay cannot be negative.');
  if (delay === 0) return staticGain(Matrix.identity(1), null);
  const rising = padeCoefficients(order);
  const numerator = rising.map((value, k) => value * (-1) ** k);
  return spedUp(fromTransferFunction(numerator.toReversed(), rising.toReversed(), null), 1 / delay);
}

/** The model with its delay replaced by an approximant on each input. */
export function withPadeDelay({ system, delay }: Model<null>, order: number): ContinuousSystem {
  if (!delay) return system;
  return series(diagonalOf(...range(inputCount(system)).map(() => pade(delay, order))), system);
}
