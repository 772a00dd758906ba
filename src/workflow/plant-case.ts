import { InputError } from '../base/errors.ts';
import type { Input } from '../formats/input.ts';
import { fitResponse, type Fit, type FitOptions } from '../identify/fit.ts';
import { selectPoints, type FrequencyResponse } from '../lti/frequency-response.ts';
import type { Model } from '../lti/state-space.ts';
import { withoutHiddenFreeBodies } from './hidden-states.ts';

/** One position, load or machine: its model and, where it was measured, the lines worth trusting. */
export interface PlantCase {
  readonly name: string;
  readonly model: Model;
  readonly measured?: FrequencyResponse;
  /** Whether the model is only a sketch of the lines, not a fit. */
  readonly isSketch?: boolean;
  readonly remarks?: readonly string[];
  readonly warnings?: readonly string[];
}

/** Runs a step on one file, and puts the file's name before any complaint. */
export function inFile<T>(name: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof InputError)
      throw new InputError(`${name}: ${error.message}`, { cause: error });
    throw error;
  }
}

export function fittedCase(
  name: string,
  response: FrequencyResponse,
  fit: Pick<Fit, 'bandHz' | 'remarks' | 'warnings'> & { model: Model },
): PlantCase {
  const [low, high] = fit.bandHz;
  const measured = selectPoints(response, (hz) => hz >= low && hz <= high);
  return { name, model: fit.model, measured, remarks: fit.remarks, warnings: fit.warnings };
}

/** A model as it is, or a response with its fit. */
export function plantCase(name: string, input: Input, options: FitOptions = {}): PlantCase {
  if (input.kind === 'plant') {
    throw new InputError(
      `${name} is a generalized plant, which holds its own weights: use "synth" for it, or give "design" a response or a model.`,
    );
  }
  if (input.kind === 'model') {
    const unused = Object.values(options).some((value) => value !== undefined);
    const { model, warnings } = withoutHiddenFreeBodies(input.model);
    if (unused) warnings.push('This is a model, so the settings for a fit were not used.');
    return { name, model, warnings };
  }
  const fitted = fittedCase(
    name,
    input.response,
    inFile(name, () => fitResponse(input.response, options)),
  );
  return { ...fitted, warnings: [...input.warnings, ...(fitted.warnings ?? [])] };
}
