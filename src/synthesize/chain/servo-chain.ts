// Chains on the four-block problem, where they share the weight's integrators.
import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { seededRandom } from '../../base/random.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { withGains, type ContinuousSystem } from '../../lti/state-space.ts';
import { realizeChain } from '../../specify/chain/controller.ts';
import { chainAsPids, hasPidExtras, pidAsChain } from '../../specify/chain/pid-chain.ts';
import {
  givenValues,
  integrates,
  outerMatrices,
  type ChainPlan,
} from '../../specify/chain/plan.ts';
import type { ChainRequest } from '../../specify/chain/schema.ts';
import { chainParameters } from '../../specify/chain/settings.ts';
import { pidParameters } from '../../specify/pid-parameters.ts';
import {
  axisContext,
  type Found,
  type ServoContext,
  type ServoStructure,
} from '../servo-context.ts';
import { ROUGH, type Heat } from '../tuner/race.ts';
import type { ServoStart } from '../warm-start.ts';
import { entryPlant, gainAt, servoHint } from './hints.ts';
import { prepareChain, type ChainStart } from './request.ts';
import {
  searchAfresh,
  searchChain,
  shaped,
  type ChainProblem,
  type SearchDepth,
} from './search.ts';
import { gainPlaces } from './shapes.ts';

type GuideOf = (context: ServoContext) => ContinuousSystem | undefined;

/** The axes tuned alone may upset each other; with this share of their gain they seldom do. */
const WEAKENED = 0.3;

/** Whether this is a PID that needs what only a chain has. */
export const isTunedAsChain = (structure: ServoStructure, start: ServoStart | undefined): boolean =>
  structure.kind === 'pid' &&
  (hasPidExtras(structure) || (start !== undefined && 'chain' in start));

function chainRequestOf(
  { problem }: ServoContext,
  structure: ServoStructure,
  start?: ChainStart,
): ChainRequest {
  if (structure.kind === 'chain') return structure;
  if (structure.kind !== 'pid') throw new TypeError(`A ${structure.kind} controller is no chain.`);
  const filtered = problem.axes.map(({ rollOffOrder }, i) => {
    const name = `${problem.axes.length > 1 ? `axis${i + 1}.` : ''}derivativeFilterHz`;
    return start?.values.some((parameter) => parameter.name === name) ?? rollOffOrder === 2;
  });
  return pidAsChain(structure, filtered);
}

function startValues(start: ServoStart): ChainStart {
  if ('pid' in start) return { values: pidParameters(start.pid), locked: start.locked };
  if ('chain' in start) return { values: chainParameters(start.chain) };
  throw new InputError(
    'The controller to start from has no named settings: give the result.json of a chain or a PID.',
  );
}

/** An integrating weight leaves the loop unstable unless every error and every control has an integrator. */
function requireIntegrators(plan: ChainPlan): void {
  const { left, right } = outerMatrices(plan, givenValues(plan));
  if (left.rows !== left.columns || right.rows !== right.columns)
    throw new InputError('"design" has one loop per axis: give square matrices, or use "synth".');
  const integrating = plan.entries.filter(integrates);
  const lacking = range(left.rows).find(
    (i) =>
      !integrating.some(({ input }) => input === i) ||
      !integrating.some(({ output }) => output === i),
  );
  if (!plan.sharesIntegral || lacking === undefined) return;
  throw new InputError(
    `The goals ask for integral action, but ${left.rows > 1 ? `no chain of axis ${lacking + 1} has an` : 'the chain has no'} integrator: add a "pi", "pid" or "integrator" block, or give --integrator 0.`,
  );
}

const problemOf = (context: ServoContext, plan: ChainPlan, guideOf: GuideOf): ChainProblem => ({
  ...context,
  limits: { ...context.limits, keepsSigns: true },
  random: seededRandom(context.options.seed),
  hints: plan.entries.map((entry) =>
    servoHint(plan, entry, context.problem.models, context.problem.axes[entry.input]),
  ),
  guide: () => guideOf(context),
});

/** Each diagonal chain tuned alone on the plant between the matrices, with the other chains at zero. */
function axisSeeds(
  context: ServoContext,
  plan: ChainPlan,
  start: number[],
  guideOf: GuideOf,
): number[][] {
  const { models, axes } = context.problem;
  const diagonal = range(axes.length).flatMap(
    (i) => plan.entries.find(({ output, input }) => output === i && input === i) ?? [],
  );
  if (axes.length === 1 || diagonal.length < axes.length) return [];
  const gains = diagonal.map((entry, i) =>
    gainAt(entryPlant(plan, entry, models[0]), axes[i].bandwidth),
  );
  if (!gains.every((gain) => gain > 0) || (plan.sharesIntegral && !diagonal.every(integrates)))
    return [];
  // In units in which each of these axes has unit gain at its bandwidth again.
  const { left, right } = outerMatrices(plan, start);
  const [controls, measurements] = [gains.map((gain) => 1 / gain), gains.map(() => 1)];
  const units = { ...plan.units, controls, measurements };
  const between = models.map((G) => withGains(right, G, left.times(Matrix.diagonal(controls))));
  // Measured lines are those of the plant without its matrices.
  const steering =
    (plan.actuatorMatrix ?? plan.sensorMatrix) ? undefined : context.options.steering;
  const options = { ...context.options, steering };
  const whole = { ...context, options, problem: { ...context.problem, models: between, units } };
  const values = [...start];
  for (const [i, entry] of diagonal.entries()) {
    const alone = axisContext(whole, i);
    const own = {
      ...plan,
      ...{ actuatorMatrix: undefined, sensorMatrix: undefined, units: alone.problem.units },
      entries: [{ ...entry, output: 0, input: 0 }],
    };
    const tuned = searchAfresh(problemOf(alone, own, guideOf), own, ROUGH);
    if (!tuned) return [];
    const found = tuned.structure.read(tuned.parameters);
    for (const place of entry.sections.flatMap(({ places }) => Object.values(places)))
      values[place] = found[place];
  }
  const scaled = diagonal.flatMap((entry) => gainPlaces(plan, entry));
  return [
    values,
    values.map((value, place) => (scaled.includes(place) ? WEAKENED * value : value)),
  ];
}

/** `guideOf` gives a full-order controller for the whole problem, or for one axis of it. */
export function findChain(
  context: ServoContext,
  structure: ServoStructure,
  start: ServoStart | undefined,
  search: SearchDepth,
  guideOf: GuideOf,
  onwardHeats?: readonly Heat[],
): Found | undefined {
  const { models, axes, units } = context.problem;
  const sharesIntegral = context.plants[0].measurements > axes.length;
  const site = { units, sharesIntegral, Ts: context.options.Ts ?? null };
  const earlier = start && startValues(start);
  const prepared = prepareChain(
    chainRequestOf(context, structure, earlier),
    earlier,
    site,
    models[0],
    (i) => (axes.at(i) ?? axes[0]).bandwidth,
  );
  const { plan, remarks } = prepared;
  requireIntegrators(plan);
  const problem = problemOf(context, plan, guideOf);
  const values = searchChain(
    problem,
    plan,
    search,
    (bare) => axisSeeds(context, bare, shaped(problem, bare), guideOf),
    onwardHeats,
  );
  if (!values) return undefined;
  const settings = prepared.settingsWith(values);
  const pid =
    structure.kind === 'pid' && !settings.actuatorMatrix ? chainAsPids(settings) : undefined;
  // Gains of mixed signs are no PID as a drive takes it.
  const isPlain = pid?.every(({ kp, ki, kd }) => ki !== 0 && kp * ki >= 0 && kd * ki >= 0);
  return { K: realizeChain(plan, values), remarks, ...(isPlain ? { pid } : { chain: settings }) };
}
