// Controllers for the four-block problem: exact integral action and, where tuned, otherwise stable.
import { InputError } from '../base/errors.ts';
import { limits as sizeLimits } from '../base/limits.ts';
import type { Monitor } from '../base/monitor.ts';
import { clamp, largest, range, toHz, toRadPerSecond } from '../base/numbers.ts';
import { seededRandom } from '../base/random.ts';
import { Matrix } from '../linalg/matrix.ts';
import { diagonalOf } from '../lti/interconnect.ts';
import { channels, isStable, withGains, type ContinuousSystem } from '../lti/state-space.ts';
import {
  errorWeight,
  fourBlockPlant,
  singleAxis,
  weightInLoopPlant,
  withIntegrators,
  type FourBlockProblem,
} from '../specify/four-block.ts';
import { pidSettings, type PidSettings } from '../specify/pid-settings.ts';
import { inUserUnits } from '../specify/scaling.ts';
import type { PoleLimits } from '../specify/structures/pole-limits.ts';
import { realized } from '../specify/structures/structure.ts';
import { GUIDE_SLACKS, requireOrder, tuneFixedOrder } from './fixed-order.ts';
import { requireStabilizable } from './full-order/assumptions.ts';
import { fullOrder, type FullOrder } from './full-order/index.ts';
import { tunePid } from './pid-search.ts';
import { trustedBound } from './reporting.ts';
import { assess } from './tuner/loops.ts';
import { ROUGH, THOROUGH, type Heat } from './tuner/race.ts';

/** An order counts the states of the controller as implemented, its integrators included. */
export type ServoStructure =
  | { readonly kind: 'pid'; readonly notches: number }
  | { readonly kind: 'fixed-order'; readonly order: number }
  | { readonly kind: 'full-order' };

export interface ServoOptions extends Monitor {
  /** Tuned filters and pole pairs stay below this, so that a sampled controller can hold them. */
  readonly fastestHz: number;
  readonly seed: number;
}

export interface ServoController {
  /** For u = K·(r − y), in the user's units. Its first states are the integrators. */
  readonly controller: ContinuousSystem;
  /** Recomputed from the controller, on the worst case. */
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

/** Of the scaled problem. Slower poles would be second integrators. */
const SLOWEST_POLE = 1e-3;
/** A sharper pole would lean on the model's resonances staying exactly where they are. */
const LEAST_DAMPING = 0.02;
const MAX_GUIDE_NOTCHES = 3;

interface Context {
  readonly problem: FourBlockProblem;
  readonly full: FullOrder;
  readonly lowerBound: number;
  readonly limits: PoleLimits;
  readonly monitor: Monitor;
  readonly seed: number;
}

function prepare(problem: FourBlockProblem, options: ServoOptions): Context {
  const { axes, models, units } = problem;
  const solved = models.map((G) => {
    const plant = weightInLoopPlant(G, axes);
    requireStabilizable(plant, units.radPerSecond);
    return fullOrder(plant, options);
  });
  return {
    problem,
    full: solved[0],
    lowerBound: largest(solved.map((full) => full.lowerBound)),
    limits: {
      stable: true,
      slowest: SLOWEST_POLE,
      leastDamping: LEAST_DAMPING,
      fastest: toRadPerSecond(options.fastestHz) / units.radPerSecond,
    },
    monitor: options,
    seed: options.seed,
  };
}

/** A controller of W₁·e, as one of (e; ∫e). */
const behindErrorWeight = ({ axes }: FourBlockProblem, K: ContinuousSystem): ContinuousSystem =>
  withGains(Matrix.identity(axes.length), K, errorWeight(axes));

/** Each axis tuned alone with its share of the states, as one diagonal controller. */
function tunedAxes(
  { problem, monitor, seed, limits }: Context,
  states: number,
): ContinuousSystem[] {
  const axes = range(problem.axes.length);
  const byNeed = axes.toSorted(
    (a, b) => problem.axes[b].rollOffOrder - problem.axes[a].rollOffOrder,
  );
  const fastestHz = toHz(limits.fastest * problem.units.radPerSecond);
  const tuned = axes.flatMap((axis) => {
    monitor.onProgress?.({ stage: `Tuning axis ${axis + 1} alone` });
    const share =
      Math.floor(states / axes.length) + Number(byNeed.indexOf(axis) < states % axes.length);
    return (
      tuneStates(
        prepare(singleAxis(problem, axis), { fastestHz, seed, shouldStop: monitor.shouldStop }),
        share,
        ROUGH,
      ) ?? []
    );
  });
  if (tuned.length < axes.length) return [];
  return [
    channels(diagonalOf(...tuned), axes, [
      ...axes.map((i) => 2 * i),
      ...axes.map((i) => 2 * i + 1),
    ]),
  ];
}

/** The PID with as many notches as the states allow. */
function tunedPid(context: Context, states: number): ContinuousSystem[] {
  const notches = Math.floor((states - 1 - context.problem.axes[0].rollOffOrder) / 2);
  const tuned = tunePid(context, clamp(notches, 0, MAX_GUIDE_NOTCHES), ROUGH);
  return tuned ? [realized(tuned)] : [];
}

/** The best controller of (e; ∫e) found with so many states beside the integrators. */
function tuneStates(
  context: Context,
  states: number,
  heats: readonly Heat[],
): ContinuousSystem | undefined {
  const { problem, full, seed } = context;
  const guides = [
    ...(problem.axes.length === 1 ? tunedPid(context, states) : tunedAxes(context, states)),
    ...GUIDE_SLACKS.flatMap((slack) => full.suboptimal(slack) ?? []).map((K) =>
      behindErrorWeight(problem, K),
    ),
  ];
  const plants = problem.models.map((G) => fourBlockPlant(G, problem.axes));
  const tuned = tuneFixedOrder(
    { ...context, plants, guides, random: seededRandom(seed) },
    states,
    heats,
  );
  return tuned && realized(tuned);
}

interface Found {
  readonly K?: ContinuousSystem;
  readonly pid?: PidSettings[];
}

function atFullOrder({ problem, full }: Context): Found {
  const optimal = full.optimal();
  return { K: optimal && behindErrorWeight(problem, optimal.controller) };
}

function search(context: Context, structure: ServoStructure): Found {
  if (structure.kind === 'full-order') return atFullOrder(context);
  if (structure.kind === 'fixed-order')
    return { K: tuneStates(context, structure.order - context.problem.axes.length, THOROUGH) };
  const tuned = tunePid(context, structure.notches, THOROUGH);
  const pid = tuned?.structure
    .read(tuned.parameters)
    .map((one, axis) => pidSettings(one, context.problem.units, axis));
  return { K: tuned && realized(tuned), pid };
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
  if (structure.kind !== 'fixed-order') return;
  requireOrder(structure.order);
  if (structure.order < axes.length) {
    throw new InputError(
      `The order counts one integrator per axis, so it must be at least ${axes.length}; ${3 * axes.length} is a usual start.`,
    );
  }
}

export function synthesizeServo(
  problem: FourBlockProblem,
  structure: ServoStructure,
  options: ServoOptions,
): ServoSynthesis {
  requireStructure(structure, problem);
  options.onProgress?.({ stage: 'Solving at full order' });
  const context = prepare(problem, options);
  const { K, pid } = search(context, structure);
  const loop =
    K &&
    assess(
      problem.models.map((G) => fourBlockPlant(G, problem.axes)),
      K,
    );
  const peak = loop?.peaks.find(({ gain }) => gain === loop.gamma);
  if (!K || !peak) return { lowerBound: trustedBound(context.lowerBound, Infinity) };
  return {
    lowerBound: trustedBound(context.lowerBound, peak.gain),
    found: {
      controller: inUserUnits(withIntegrators(K), problem.units),
      gamma: peak.gain,
      peakHz: toHz(peak.radPerSecond * problem.units.radPerSecond),
      pid: pid ?? null,
      isStable: isStable(K),
    },
  };
}
