// The blocks that have nothing to tune, as sections with constant coefficients.
import { InputError } from '../../base/errors.ts';
import { parseModel } from '../../formats/model-json.ts';
import { inContinuousTime } from '../../lti/bilinear.ts';
import { isAtOrigin } from '../../lti/offset-roots.ts';
import { describeSampleTime, isSameSampleTime } from '../../lti/sample-time.ts';
import { areStable, isSiso, type SampleTime } from '../../lti/state-space.ts';
import { pairRoots, polynomialOf, toZeroPoleGain } from '../../lti/zero-pole-gain.ts';
import type { Block } from './schema.ts';
import { constantTerms, type Term } from './sections.ts';

export interface Ratio {
  readonly numerator: readonly Term<number>[];
  readonly denominator: readonly Term<number>[];
  /** Whether it is also divided by s. */
  readonly integrates?: boolean;
}

const ratio = (numerator: number[], denominator: number[], integrates = false): Ratio => ({
  numerator: constantTerms(numerator),
  denominator: constantTerms(denominator),
  integrates,
});

function modelRatios(written: object, Ts: SampleTime): Ratio[] {
  const name = 'The model in the chain';
  const { system, delay } = parseModel(written, name);
  if (!isSiso(system) || delay)
    throw new InputError(`${name} must have one input, one output and no delay.`);
  if (system.Ts !== null && !isSameSampleTime(system.Ts, Ts)) {
    throw new InputError(
      `${name} is ${describeSampleTime(system.Ts)}, but the controller is ${describeSampleTime(Ts)}: give a continuous model, or one at the controller's rate.`,
    );
  }
  const { zeros, poles, gain } = toZeroPoleGain(inContinuousTime(system));
  const others = poles.filter((pole) => !isAtOrigin(pole));
  if (gain === 0 || !areStable(others, null))
    throw new InputError(`${name} must be stable apart from integrators, and not zero.`);
  const sections = pairRoots({ zeros, poles }).flatMap((section) => {
    const lags = section.poles.filter((pole) => !isAtOrigin(pole));
    const integrators = section.poles.length - lags.length;
    const denominator = integrators === 2 ? [1, 0] : polynomialOf(lags);
    return ratio(polynomialOf(section.zeros), denominator, integrators > 0);
  });
  return [...sections, ratio([gain], [1])];
}

/** `Ts` is the sample time at which Tustin's method will turn the controller into a discrete one. */
export function fixedRatios(block: Block, Ts: SampleTime): Ratio[] {
  if (block.type === 'integrator') return [ratio([1], [1], true)];
  if (block.type === 'model') return modelRatios(block.model, Ts);
  if (block.type !== 'nyquist-zero') return [];
  // Tustin's method maps this lag to (z + 1)/2z.
  if (Ts !== null) return [ratio([1], [Ts / 2, 1])];
  throw new InputError(
    'A continuous controller has no Nyquist frequency: remove "nyquist-zero", or give the plant its "Ts".',
  );
}

/** Whether the block is what it says only in a controller that is discretized by Tustin's method. */
export const isSampled = (block: Block): boolean =>
  block.type === 'nyquist-zero' ||
  (block.type === 'model' && parseModel(block.model, 'The model in the chain').system.Ts !== null);
