import { attempt, InputError } from '../../base/errors.ts';
import type { Model, SampleTime } from '../../lti/state-space.ts';
import { fromZeroPoleGain } from '../../lti/zero-pole-gain.ts';
import { realized } from '../system-fields.ts';
import { Expression } from './expression.ts';
import { rootsOf, type Rational } from './rational.ts';

const LONGEST_EXPRESSION = 20_000;

function parsed(text: string, variable: 's' | 'z', name: string): Rational {
  if (text.length > LONGEST_EXPRESSION)
    throw new InputError(`${name} is over ${LONGEST_EXPRESSION} characters: give A, B, C and D.`);
  const expression = new Expression(text, variable);
  try {
    return expression.whole();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${name}, character ${expression.place}: ${error.message}.`);
  }
}

/** Reads text such as `(s+3)/(s^2*(s+30))*exp(-1e-3*s)`, or a function of z where `Ts` is given. */
export function parseTransferFunction(
  text: string,
  { Ts = null, name = 'The transfer function' }: { Ts?: SampleTime; name?: string } = {},
): Model {
  if (Ts !== null && !(Ts > 0 && Ts < Infinity))
    throw new InputError(`${name}: give Ts as a positive number of seconds.`);
  const { gain, above, below, delay } = parsed(text, Ts === null ? 's' : 'z', name);
  if (delay < 0) throw new InputError(`${name} looks ahead in time: write a delay as exp(-T*s).`);
  const system = realized(name, () => {
    const roots = attempt(() => [above, below].map((factors) => factors.flatMap(rootsOf)));
    if (!roots?.flat().every(({ re, im }) => Number.isFinite(re + im)))
      throw new InputError('its roots are beyond double precision: check the exponents.');
    return fromZeroPoleGain({ zeros: roots[0], poles: roots[1], gain }, Ts);
  });
  return { system, delay: delay > 0 ? delay : null };
}
