import { smallest, sum, toHz } from '../base/numbers.ts';
import type { FrequencyResponse } from '../lti/frequency-response.ts';
import type { Model } from '../lti/state-space.ts';
import { phaseSlopeDelay } from './asymptotes.ts';
import { describeChoices, modesOf, rigidBodyOf, type Mode, type RigidBody } from './describe.ts';
import { instabilityHint } from './instability.ts';
import {
  accumulate,
  highest,
  lowest,
  magnitudeAt,
  quotient,
  type Lines,
  type NoisyLines,
} from './lines.ts';
import { mergeLines } from './merge.ts';
import { estimateNoise, type NoiseEstimate } from './noise.ts';
import { checkOptions, highestOrder, prepareLines, type FitOptions } from './prepare.ts';
import { fitNumerator, weightedProblem } from './problem.ts';
import { realize, withIdleStates } from './realize.ts';
import { refine, type Effort } from './refine.ts';
import { chooseShape, shapeOfOrder, type Search } from './search.ts';
import { responseOf, statesOf, type Rational, type Shape } from './shape.ts';
import { warningsAbout } from './warnings.ts';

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
/** Up to this many lines, the search is repeated while the noise somewhere falls to this share. */
const FEW_LINES = 2000;
const LESS_NOISE = 0.5;
const NO_NOISE = 1e-4;
const NOISE_PASSES = 3;
/** The search stops here unless a higher order is given. */
const MAX_CHOSEN_ORDER = 60;

function relativeError({ omega, values }: Lines, model: Rational): number {
  const error = accumulate(responseOf(model, omega), -1, values);
  const squares = omega.map((_, k) => (magnitudeAt(error, k) / magnitudeAt(values, k)) ** 2);
  return Math.sqrt(sum(squares) / omega.length);
}

function searchOn(lines: NoisyLines, options: FitOptions): Search {
  const most = highestOrder(lines.omega.length, options);
  const delay = options.delay ?? phaseSlopeDelay(lines);
  const groups = Math.max(SEARCH_SIZE.groups, 2 * (options.order ?? 0));
  const merged = lines.omega.length > SEARCH_SIZE.lines ? mergeLines(lines, delay, groups) : lines;
  return {
    problem: weightedProblem(merged, options.delay !== undefined),
    delay,
    integrators: options.integrators,
    maxStates: Math.min(most, MAX_CHOSEN_ORDER),
  };
}

/**
 * Chooses the shape. Where lines are few, the response's own bends pass for noise at first; the
 * scatter about the model then tells better, and the search goes on with that.
 */
function searchWithBestNoise(
  first: NoiseEstimate,
  options: FitOptions,
): NoiseEstimate & { search: Search; chosen: Shape } {
  let { lines, spikes } = first;
  let search = searchOn(lines, options);
  let chosen = chooseShape(search);
  for (let pass = 0; pass < NOISE_PASSES && lines.omega.length <= FEW_LINES; pass++) {
    const model = responseOf(fitNumerator(search.problem, chosen), lines.omega);
    const next = estimateNoise(lines, quotient(lines.values, model));
    const shares = next.lines.noise.map(
      (noise, k) => (noise + NO_NOISE) / (lines.noise[k] + NO_NOISE),
    );
    if (!(smallest(shares) < LESS_NOISE)) break;
    ({ lines, spikes } = next);
    search = searchOn(lines, options);
    chosen = chooseShape(search, chosen);
  }
  return { lines, spikes, search, chosen };
}

/**
 * Fits a model with stable poles, integrators and a delay to the response of one axis, by least
 * squares weighted with the noise of each line. docs/fitting.md gives the method. The result is
 * deterministic; a poor one comes back with warnings.
 */
export function fitResponse(response: FrequencyResponse, options: FitOptions = {}): Fit {
  checkOptions(options);
  const prepared = prepareLines(response, options);
  const { lines, spikes, search, chosen } = searchWithBestNoise(prepared, options);
  const shape = options.order === undefined ? chosen : shapeOfOrder(search, chosen, options.order);

  const polished =
    lines.omega.length > POLISH_SIZE.lines
      ? mergeLines(lines, shape.delay, POLISH_SIZE.groups)
      : lines;
  const problem = weightedProblem(polished, options.delay !== undefined);
  const fit = refine(problem, fitNumerator(problem, shape), POLISH_EFFORT);
  const rigidBody = rigidBodyOf(lines, fit);
  const middle = Math.sqrt(lowest(lines) * highest(lines));
  const system = withIdleStates(realize(fit, middle), options.order ?? statesOf(shape), middle);
  return {
    model: { system, delay: fit.shape.delay },
    relativeError: relativeError(lines, fit),
    bandHz: [toHz(lowest(lines)), toHz(highest(lines))],
    integrators: Math.max(0, shape.integrators),
    rigidBody,
    modes: modesOf(fit.shape),
    remarks: [
      ...prepared.remarks,
      ...describeChoices(fit.shape, rigidBody, statesOf(chosen), options),
    ],
    warnings: [
      ...instabilityHint(search.problem, fitNumerator(search.problem, chosen), search.delay),
      ...warningsAbout(problem, fit, spikes),
    ],
  };
}
