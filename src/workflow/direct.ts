// The cases of a design that is tuned on measured lines, with a fit or without.
import { InputError, NoResultError, NumericalError } from '../base/errors.ts';
import { largest, smallest } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import type { Input } from '../formats/input.ts';
import type { FitOptions } from '../identify/fit.ts';
import { sketchResponse } from '../identify/sketch.ts';
import { abs } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import { responseEntry } from '../lti/frequency-response.ts';
import { interpolateEntry } from '../lti/interpolate.ts';
import { withGains, type Model } from '../lti/state-space.ts';
import { systemResponse } from '../lti/sweep.ts';
import type { AxisGoals } from '../specify/goals.ts';
import { fittedCase, inFile, plantCase, type PlantCase } from './plant-case.ts';

const UNSTABLE_NEEDS_FIT =
  'The Nyquist criterion needs the number of unstable poles, which only a fit gives: leave out --no-fit, or --unstable.';

function sketchedCase(
  name: string,
  input: Extract<Input, { kind: 'response' }>,
  options?: FitOptions,
): PlantCase {
  const sketch = inFile(name, () => sketchResponse(input.response, options));
  const warnings = [...input.warnings, ...sketch.warnings];
  return { ...fittedCase(name, input.response, { ...sketch, warnings }), isSketch: true };
}

/** A response with its fit or, where that fails or is not wanted, with a sketch. */
export function directCase(
  name: string,
  input: Input,
  options: FitOptions = {},
  noFit = false,
): PlantCase {
  if (input.kind !== 'response') return plantCase(name, input, options);
  if (noFit) {
    if (options.allowUnstable) throw new InputError(UNSTABLE_NEEDS_FIT);
    if (options.order !== undefined)
      throw new InputError(
        'Without a fit there is no order to choose: leave out --no-fit, or --fit-order.',
      );
    return sketchedCase(name, input, options);
  }
  try {
    return plantCase(name, input, options);
  } catch (error) {
    const hasFailed = error instanceof NoResultError || error instanceof NumericalError;
    if (!hasFailed || options.allowUnstable) throw error;
    const sketched = sketchedCase(name, input, options);
    return {
      ...sketched,
      warnings: [
        `The fit failed, so the design does without: ${error.message}`,
        ...(sketched.warnings ?? []),
      ],
    };
  }
}

/** The model that sets the weights and gives the starts. A sketch gets the lines' own gain at the bandwidth. */
export function guidingModel(
  { model, measured, isSketch }: PlantCase,
  goals: readonly AxisGoals[],
): Model {
  if (!isSketch || !measured) return model;
  const own = systemResponse(
    model.system,
    goals.map(({ bandwidthHz }) => bandwidthHz),
  );
  const factors = goals.map(({ bandwidthHz }, i) =>
    bandwidthHz < measured.frequencyHz[0]
      ? 1
      : abs(interpolateEntry(measured, bandwidthHz, i, i)) / abs(responseEntry(own, i, i, i)),
  );
  return {
    ...model,
    system: withGains(Matrix.identity(goals.length), model.system, Matrix.diagonal(factors)),
  };
}

/** What a direct design's γ rests on. */
export function directRemark({ measured, isSketch }: PlantCase): string {
  const lines = measured?.frequencyHz ?? [];
  const beyond = isSketch
    ? 'a sketch from their asymptotes and peaks stands in, and the plant is taken to have no unstable pole'
    : 'the fitted model stands in';
  return `γ is that of the measured lines from ${figure(smallest(lines))} to ${figure(largest(lines))} Hz, noise included. Beyond them, ${beyond}.`;
}
