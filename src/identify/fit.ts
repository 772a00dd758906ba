import { sum, toHz } from '../base/numbers.ts';
import type { FrequencyResponse } from '../lti/frequency-response.ts';
import type { Model } from '../lti/state-space.ts';
import { phaseSlopeDelay } from './asymptotes.ts';
import { describeChoices, modesOf, rigidBodyOf, type Mode, type RigidBody } from './describe.ts';
import { accumulate, highest, lowest, magnitudeAt, type Lines, type NoisyLines } from './lines.ts';
import { mergeLines } from './merge.ts';
import { checkOptions, highestOrder, prepareLines, type FitOptions } from './prepare.ts';
import { fitNumerator, weightedProblem } from './problem.ts';
import { realize } from './realize.ts';
import { refine, type Effort } from './refine.ts';
import { chooseShape, shapeOfOrder } from './search.ts';
import { responseOf, statesOf, type Rational } from './shape.ts';
import { instabilityHint, warningsAbout } from './warnings.ts';

export type { FitOptions, Mode, RigidBody };

export interface Fit {
  /** In the user's units. Its delay is a number, 0 or more. */
  readonly model: Model<null>;
  /** The rms of |model − data| / |data| over the band used. */
  readonly relativeError: number;
  readonly bandHz: [number, number];
  /** The number of poles exactly at 0. */
  readonly integrators: number;
  readonly rigidBody: RigidBody | null;
  /** The complex pole pairs, by rising frequency. */
  readonly modes: Mode[];
  /** What was chosen, and why. */
  readonly remarks: string[];
  readonly warnings: string[];
}

/** Beyond `lines` lines, a stage works on merged ones, from about `groups` groups. */
const SEARCH_SIZE = { lines: 400, groups: 50 };
const POLISH_SIZE = { lines: 10_000, groups: 2500 };
const POLISH_EFFORT: Effort = { steps: 20, tolerance: 2e-4 };
/** The search stops here unless a higher order is given. */
const MAX_CHOSEN_ORDER = 60;
/** A delay to be found starts at no less than this phase at the highest line, since zero would stay. */
const LEAST_FIRST_LAG = 0.05;

function relativeError({ omega, values }: Lines, model: Rational): number {
  const error = accumulate(responseOf(model, omega), -1, values);
  const squares = omega.map((_, k) => (magnitudeAt(error, k) / magnitudeAt(values, k)) ** 2);
  return Math.sqrt(sum(squares) / omega.length);
}

/**
 * Fits a model with stable poles, integrators and a delay to the response of one axis, by least
 * squares weighted with the noise of each line. docs/fitting.md gives the method. The result is
 * deterministic; a poor one comes back with warnings.
 */
export function fitResponse(response: FrequencyResponse, options: FitOptions = {}): Fit {
  checkOptions(options);
  const { lines, spikes, remarks } = prepareLines(response, options);
  const most = highestOrder(lines.omega.length, options);
  const isDelayGiven = options.delay !== undefined;
  const delay = options.delay ?? Math.max(phaseSlopeDelay(lines), LEAST_FIRST_LAG / highest(lines));
  const thinned = (size: typeof SEARCH_SIZE, groups = size.groups): NoisyLines =>
    lines.omega.length > size.lines ? mergeLines(lines, delay, groups) : lines;

  const groups = Math.max(SEARCH_SIZE.groups, 2 * (options.order ?? 0));
  const search = {
    problem: weightedProblem(thinned(SEARCH_SIZE, groups), isDelayGiven),
    delay,
    integrators: options.integrators,
    maxStates: Math.min(most, MAX_CHOSEN_ORDER),
  };
  const chosen = chooseShape(search);
  const shape = options.order === undefined ? chosen : shapeOfOrder(search, chosen, options.order);

  const problem = weightedProblem(thinned(POLISH_SIZE), isDelayGiven);
  const fit = refine(problem, fitNumerator(problem, shape), POLISH_EFFORT);
  const rigidBody = rigidBodyOf(lines, fit);
  const system = realize(fit, Math.sqrt(lowest(lines) * highest(lines)));
  return {
    model: { system, delay: fit.shape.delay },
    relativeError: relativeError(lines, fit),
    bandHz: [toHz(lowest(lines)), toHz(highest(lines))],
    integrators: Math.max(0, shape.integrators),
    rigidBody,
    modes: modesOf(fit.shape),
    remarks: [...remarks, ...describeChoices(fit.shape, rigidBody, statesOf(chosen), options)],
    warnings: [
      ...instabilityHint(search.problem, fitNumerator(search.problem, chosen), delay),
      ...warningsAbout(problem, fit, spikes),
    ],
  };
}
