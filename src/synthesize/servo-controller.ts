// Controllers for the four-block problem: exact integral action and, where tuned, otherwise stable.
import { InputError, NoResultError } from '../base/errors.ts';
import { limits as sizeLimits } from '../base/limits.ts';
import { clamp, range, toHz } from '../base/numbers.ts';
import { seededRandom } from '../base/random.ts';
import { Matrix } from '../linalg/matrix.ts';
import { diagonalOf } from '../lti/interconnect.ts';
import {
  channels,
  isStable,
  stateCount,
  withGains,
  type ContinuousSystem,
} from '../lti/state-space.ts';
import {
  errorWeight,
  integratorsOf,
  withIntegrators,
  type FourBlockProblem,
} from '../specify/four-block.ts';
import { pidSettings, type PidSettings } from '../specify/pid-settings.ts';
import { inUserUnits } from '../specify/scaling.ts';
import { polePenalty } from '../specify/structures/pole-limits.ts';
import { realized } from '../specify/structures/structure.ts';
import type { SearchDepth } from './chain/search.ts';
import { findChain, isTunedAsChain } from './chain/servo-chain.ts';
import { coarseProblem } from './coarse-problem.ts';
import { kindOf } from './criteria/index.ts';
import { GUIDE_SLACKS, requireOrder, tuneFixedOrder } from './fixed-order.ts';
import type { FixedOrderMethod } from './methods/descriptions.ts';
import { methods } from './methods/index.ts';
import { servoNormFields, type NormFields } from './objectives.ts';
import { tunePid } from './pid-search.ts';
import { trustedBound } from './reporting.ts';
import {
  axisContext,
  servoContext,
  type Found,
  type ServoContext,
  type ServoMonitor,
  type ServoOptions,
  type ServoStructure,
} from './servo-context.ts';
import { QUICK, ROUGH, THOROUGH, type Heat } from './tuner/race.ts';
import { scaledStart, tuneFrom, type ServoStart } from './warm-start.ts';

export type { SearchDepth, ServoMonitor, ServoStart, ServoStructure };

export interface ServoRequest {
  readonly structure: ServoStructure;
  readonly start?: ServoStart;
  /** The default is `local` with a start, and `global` without. */
  readonly search?: SearchDepth;
  /** How far to tune, where `search` is not to decide that. A chain's fresh search is always thorough. */
  readonly heats?: readonly Heat[];
}

export interface ServoController extends Pick<Found, 'chain' | 'remarks'>, NormFields {
  /** For u = K·(r − y), in the user's units. Its first states are the integrators. */
  readonly controller: ContinuousSystem;
  /** Recomputed from the controller, on the worst case; infinite for an unstable loop. */
  readonly gamma: number;
  /** Where the loop reaches γ; infinite at the top of the range. */
  readonly peakHz: number;
  readonly pid: PidSettings[] | null;
  /** Whether it is stable apart from its integrators. Only the full-order optimum may not be. */
  readonly isStable: boolean;
}

export interface ServoSynthesis {
  /** No controller of any order does better. */
  readonly lowerBound: number | null;
  /** Absent where no controller of the structure was found that stabilizes every case. */
  readonly found?: ServoController;
}

const MAX_GUIDE_NOTCHES = 3;
/** That of a pole 10 % beyond its limits. */
const NOTABLE_PENALTY = 0.01;
const BEYOND_POLE_LIMITS =
  'The controller has a pole that is faster, slower or less damped than the tuner would allow: look at the margins of the sampled loop, or use --method tune.';

/** A controller of W₁·e, as one of (e; ∫e). */
const behindErrorWeight = ({ axes }: FourBlockProblem, K: ContinuousSystem): ContinuousSystem =>
  withGains(Matrix.identity(axes.length), K, errorWeight(axes));

/** Each axis tuned alone with its share of the states, as one diagonal controller. */
function tunedAxes(context: ServoContext, states: number): ContinuousSystem[] {
  const goals = context.problem.axes;
  const axes = range(goals.length);
  const byNeed = axes.toSorted((a, b) => goals[b].rollOffOrder - goals[a].rollOffOrder);
  const tuned = axes.flatMap((axis) => {
    const share =
      Math.floor(states / axes.length) + Number(byNeed.indexOf(axis) < states % axes.length);
    return tuneStates(axisContext(context, axis), share, ROUGH) ?? [];
  });
  if (tuned.length < axes.length) return [];
  const integrators = range(integratorsOf(goals));
  return [
    channels(diagonalOf(...tuned), axes, [
      ...axes.map((i) => (integrators.length > 0 ? 2 * i : i)),
      ...integrators.map((i) => 2 * i + 1),
    ]),
  ];
}

/** The PID with as many notches as the states allow. */
function tunedPid(context: ServoContext, states: number): ContinuousSystem[] {
  if (integratorsOf(context.problem.axes) === 0) return [];
  const notches = Math.floor((states - 1 - context.problem.axes[0].rollOffOrder) / 2);
  const tuned = tunePid(context, clamp(notches, 0, MAX_GUIDE_NOTCHES), ROUGH);
  return tuned ? [realized(tuned)] : [];
}

/** Controllers of a classical shape, roughly tuned. */
export function shapedGuides(context: ServoContext, states: number): ContinuousSystem[] {
  const { problem, options } = context;
  const coarse = coarseProblem(problem);
  if (problem.axes.length > 1) return tunedAxes({ ...context, problem: coarse ?? problem }, states);
  const quiet = { ...options, onProgress: undefined, onBest: undefined };
  return tunedPid(coarse ? servoContext(coarse, quiet) : context, states);
}

export const fullOrderGuides = ({ problem, full }: ServoContext): ContinuousSystem[] =>
  GUIDE_SLACKS.flatMap((slack) => full.suboptimal(slack) ?? []).map((K) =>
    behindErrorWeight(problem, K),
  );

/** The best controller of (e; ∫e) found with so many states beside the integrators. */
function tuneStates(
  context: ServoContext,
  states: number,
  heats: readonly Heat[],
): ContinuousSystem | undefined {
  const { options } = context;
  const guides = [...shapedGuides(context, states), ...fullOrderGuides(context)];
  const tuned = tuneFixedOrder(
    { ...context, guides, hasShapedGuides: true, random: seededRandom(options.seed) },
    states,
    heats,
  );
  return tuned && realized(tuned);
}

/** The same by another method, which starts from the full order alone. */
function statesByMethod(context: ServoContext, states: number, method: FixedOrderMethod): Found {
  const { options, limits } = context;
  const { controller: K, remarks = [] } = methods[method](
    { ...context, guides: fullOrderGuides(context), random: seededRandom(options.seed) },
    states,
    { stable: true },
  );
  if (!K || (stateCount(K) > 0 && !isStable(K))) {
    const cure = options.shouldStop?.()
      ? 'allow it more time'
      : 'try a higher order, or --method tune';
    throw new NoResultError(
      [
        `The method "${method}" found no stable controller of this order that stabilizes the plant: ${cure}.`,
        ...remarks,
      ].join(' '),
    );
  }
  const isBeyond = (polePenalty(K.A, limits)?.value ?? 0) > NOTABLE_PENALTY;
  return { K, remarks: [...remarks, ...(isBeyond ? [BEYOND_POLE_LIMITS] : [])] };
}

/** A full-order controller that is not quite optimal, and so has no poles far out. */
function fullOrderGuide({ problem, full }: ServoContext): ContinuousSystem | undefined {
  const K = full.suboptimal(GUIDE_SLACKS[0]);
  return K && behindErrorWeight(problem, K);
}

function searchAfresh(
  context: ServoContext,
  structure: Exclude<ServoStructure, { kind: 'chain' }>,
  heats = THOROUGH,
): Found | undefined {
  const { problem, full } = context;
  if (structure.kind === 'full-order') {
    const optimal = full.optimal();
    return optimal && { K: behindErrorWeight(problem, optimal.controller) };
  }
  if (structure.kind === 'fixed-order') {
    const { order, method = 'tune' } = structure;
    const states = order - integratorsOf(problem.axes);
    if (method !== 'tune') return statesByMethod(context, states, method);
    const K = tuneStates(context, states, heats);
    return K && { K };
  }
  const tuned = tunePid(context, structure.notches, heats);
  const pids = tuned?.structure.read(tuned.parameters);
  return (
    tuned && {
      K: realized(tuned),
      pid: pids?.map((pid, axis) => pidSettings(pid, problem.units, axis)),
    }
  );
}

function find(
  context: ServoContext,
  { structure, start, search = start ? 'local' : 'global', heats }: ServoRequest,
): Found | undefined {
  if (structure.kind === 'chain' || isTunedAsChain(structure, start))
    return findChain(context, structure, start, search, fullOrderGuide, heats);
  if (!start) {
    if (search === 'global') return searchAfresh(context, structure, heats);
    throw new InputError(`The search "${search}" needs a controller to start from.`);
  }
  const given = scaledStart(context, structure, start);
  if (search === 'none') return given;
  const rival = search === 'global' && searchAfresh({ ...context, onBest: undefined }, structure);
  const locked = 'pid' in start ? (start.locked ?? []) : [];
  return tuneFrom(
    context,
    given,
    locked,
    rival ? [rival] : [],
    heats ?? (search === 'quick' ? QUICK : THOROUGH),
  );
}

function requireStructure(structure: ServoStructure, { axes, models }: FourBlockProblem): void {
  if (structure.kind === 'full-order' && models.length > 1) {
    throw new InputError(
      'The full-order solution is for one plant: give one file, or a fixed order or a PID for several.',
    );
  }
  if (structure.kind === 'pid' && !range(sizeLimits.notches + 1).includes(structure.notches)) {
    throw new InputError(
      `The number of notches must be a whole number from 0 to ${sizeLimits.notches}, not ${structure.notches}.`,
    );
  }
  if (structure.kind === 'pid' && integratorsOf(axes) === 0) {
    throw new InputError(
      'A PID has an integrator, but the goals have no integral action: choose --order N, or give an integrator frequency (--integrator).',
    );
  }
  if (structure.kind !== 'fixed-order') return;
  requireOrder(structure.order);
  if (structure.order < integratorsOf(axes)) {
    throw new InputError(
      `The order counts one integrator per axis, so it must be at least ${axes.length}; ${3 * axes.length} is a usual start.`,
    );
  }
}

export function synthesizeServo(
  problem: FourBlockProblem,
  request: ServoRequest,
  options: ServoOptions,
): ServoSynthesis {
  requireStructure(request.structure, problem);
  options.onProgress?.({ stage: 'Solving at full order' });
  const context = servoContext(problem, options);
  const found = find(context, request);
  const [objective] = context.aim;
  const { gamma, peaks } = found
    ? kindOf(objective).assess(objective, found.K)
    : { gamma: Infinity, peaks: [] };
  const lowerBound = trustedBound(context.modelBound, gamma);
  // The user's own controller is reported even where it is no good.
  if (!found || (gamma === Infinity && request.search !== 'none')) return { lowerBound };
  const peak = peaks.find(({ gain }) => gain === gamma);
  return {
    lowerBound,
    found: {
      controller: inUserUnits(withIntegrators(found.K), problem.units),
      gamma,
      ...servoNormFields(context, found.K),
      peakHz: toHz((peak?.radPerSecond ?? Infinity) * problem.units.radPerSecond),
      pid: found.pid ?? null,
      chain: found.chain,
      remarks: found.remarks,
      // A chain is stable by construction, but may hold more integrators than the shared one.
      isStable: found.chain !== undefined || isStable(found.K),
    },
  };
}
