import { Matrix } from '../../linalg/matrix.ts';
import { phaseSlopeDelay } from '../asymptotes.ts';
import type { Effort } from '../descend.ts';
import {
  BestByOrder,
  MAX_CHOSEN_ORDER,
  RIGID_REACH,
  withLessNoise,
  type Fitted,
  type Fitter,
  type Found,
} from '../found.ts';
import { highest, lowest, type Lines } from '../lines.ts';
import { mergeLines } from '../merge.ts';
import { freedomOf, highestOrder } from '../options.ts';
import { weightedProblem } from '../problem.ts';
import { withRealPolesApart } from '../sections.ts';
import type { Measurement } from '../trust.ts';
import { fitNumerator, type Candidate } from './candidate.ts';
import { hasZeroBelowBand, riseOf } from './criterion.ts';
import { seemsUnstable } from './instability.ts';
import { realize } from './realize.ts';
import { refine } from './refine.ts';
import { chooseShape, shapeOfOrder, type Search } from './search.ts';
import { responseOf, statesOf, type Rational } from './shape.ts';

/** Beyond `lines` lines, a stage works on merged ones, from about `groups` groups. */
const SEARCH_SIZE = { lines: 400, groups: 50 };
const POLISH_SIZE = { lines: 10_000, groups: 2500 };
const POLISH_EFFORT: Effort = { steps: 20, tolerance: 2e-4 };
const NOISE_PASSES = 3;

/** The limit of s^integrators·G(s) at s = 0. */
const lowFrequencyGain = ({ shape, coefficients }: Rational): number =>
  responseOf({ shape: { ...shape, integrators: 0 }, coefficients }, Float64Array.of(0))[0];

function rigidBodyOf(lines: Lines, model: Rational): Found['rigid'] {
  const { integrators, sections } = model.shape;
  const reach = [1, RIGID_REACH, 0][integrators] ?? 0;
  const gain = Matrix.from([[lowFrequencyGain(model)]]);
  const slowest = withRealPolesApart(sections).find(
    ({ omega }) => Math.abs(omega) < reach * lowest(lines),
  );
  if (slowest?.damping === null && slowest.omega > 0) {
    return { gain: gain.scaled(slowest.omega), poles: [slowest] };
  }
  return integrators > 0 ? { gain, poles: [] } : null;
}

/** Fits one input to one output as a ratio of polynomials, whose degrees are both chosen. */
export const fitAxis: Fitter = (first, options, { report, shouldStop }) => {
  const freedom = freedomOf(options);
  const bestByOrder = new BestByOrder<Rational>(report);
  const onModel = ({ shape, coefficients, cost }: Candidate): void =>
    bestByOrder.offer(statesOf(shape), { shape, coefficients }, cost);
  const searchOn = (measurement: Measurement): Search => {
    const [lines] = measurement.entries;
    const maxStates = Math.min(highestOrder(measurement, options), MAX_CHOSEN_ORDER);
    const delay = options.delay ?? phaseSlopeDelay(lines);
    const groups = Math.max(SEARCH_SIZE.groups, 2 * (options.order ?? 0));
    const [merged] =
      lines.omega.length > SEARCH_SIZE.lines ? mergeLines([lines], delay, groups) : [lines];
    bestByOrder.forgetCosts();
    const problem = weightedProblem(merged, freedom);
    return { problem, delay, integrators: options.integrators, maxStates, shouldStop, onModel };
  };

  let measurement = first;
  let search = searchOn(measurement);
  let chosen = chooseShape(search);
  for (let pass = 0; pass < NOISE_PASSES && !shouldStop(); pass++) {
    const model = fitNumerator(search.problem, chosen);
    const next = withLessNoise(measurement, (omega) => [responseOf(model, omega)]);
    if (!next) break;
    measurement = next;
    search = searchOn(measurement);
    chosen = chooseShape(search, chosen);
  }
  const shape = options.order === undefined ? chosen : shapeOfOrder(search, chosen, options.order);

  const [lines] = measurement.entries;
  const [polished] =
    lines.omega.length > POLISH_SIZE.lines
      ? mergeLines([lines], shape.delay, POLISH_SIZE.groups)
      : [lines];
  const problem = weightedProblem(polished, freedom);
  const fit = refine(problem, fitNumerator(problem, shape), POLISH_EFFORT);
  const realized = (model: Rational): Fitted<null> => ({
    system: realize(model, Math.sqrt(lowest(lines) * highest(lines))),
    delay: model.shape.delay,
  });
  return {
    model: realized(fit),
    others: bestByOrder.models().map(realized),
    measurement,
    sections: fit.shape.sections,
    integrators: shape.integrators,
    rigid: rigidBodyOf(lines, fit),
    chosenOrder: statesOf(chosen),
    doubts: {
      seemsUnstable:
        !freedom.allowsUnstable &&
        seemsUnstable(search.problem, fitNumerator(search.problem, chosen), search.delay),
      rise: riseOf(problem, fit),
      // Each unstable real pole turns the sign at 0 Hz, though nothing is wired the wrong way.
      isReversed:
        withRealPolesApart(fit.shape.sections).reduce(
          (gain, { omega }) => gain * Math.sign(omega),
          lowFrequencyGain(fit),
        ) < 0,
      hasZeroBelowBand: hasZeroBelowBand(problem, fit),
    },
  };
};
