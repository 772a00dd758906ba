// The two problems that the path is followed for: to stabilize the loop, and then to lower γ.
import { attempt } from '../../../base/errors.ts';
import { largest } from '../../../base/numbers.ts';
import type { Matrix } from '../../../linalg/matrix.ts';
import type { ContinuousPlant } from '../../../lti/generalized-plant.ts';
import { assess, stabilizes } from '../../tuner/loops.ts';
import { unpackedController } from '../reduced-parametrization.ts';
import { abscissa, satisfied } from './analysis.ts';
import { followPath, type Ending } from './central-path.ts';
import type { Form } from './forms.ts';
import {
  boundedReal,
  changed,
  polesLeftOfLevel,
  stableStates,
  type Inequality,
} from './inequality.ts';
import type { Iterate } from './iterate.ts';

export interface Task {
  readonly plant: ContinuousPlant;
  readonly order: number;
  readonly form: Form;
  /** The controller's states that must be stable, and how fast they must die out. */
  readonly stable: { readonly states: readonly number[]; readonly decay: number };
  /** Asked before each Newton step. */
  readonly shouldStop: () => boolean;
  readonly report: (stage: string, gamma?: number) => void;
}

/** As shares of γ: the first level's distance from it, and the first and last gaps. */
const FIRST_LEVEL = 0.1;
const FIRST_GAP = 0.3;
const FINAL_GAP = 1e-6;
/** Phase one starts at least this far to the right of the poles, and gives up at this share of its level. */
const LEAST_SHIFT = 1e-2;
const HOPELESS = 1e-3;

const ownPoles = ({ stable }: Task, K: Matrix): Inequality[] =>
  stable.states.length > 0 ? [stableStates(K, stable.states, stable.decay)] : [];

/** Whether the controller's own poles are where they must be. */
export const keepsOwnPoles = (task: Task, K: Matrix): boolean =>
  ownPoles(task, K).every((one) => abscissa(changed(one, K, 0)) < 0);

/** Infinite unless K stabilizes the plant and keeps the constraints. */
export const gammaOf = (task: Task, K: Matrix): number =>
  keepsOwnPoles(task, K) ? assess([task.plant], unpackedController(K, task.order)).gamma : Infinity;

/** `given` are at K = 0 and t = 0. */
function pointInside(given: Inequality[], K: Matrix, t: number): Iterate | undefined {
  const inequalities = given.flatMap((one) => attempt(() => satisfied(changed(one, K, t))) ?? []);
  return inequalities.length === given.length
    ? { K, t, inequalities, radius: Math.max(1, K.norm()) }
    : undefined;
}

const poleInequalities = (task: Task, K: Matrix): Inequality[] =>
  [boundedReal(task.plant, task.order), ...ownPoles(task, K)].map(polesLeftOfLevel);

/** How far to the right the loop's poles, and the controller's constrained ones, reach. */
export const rightmostPole = (task: Task, K: Matrix): number =>
  attempt(() => largest(poleInequalities(task, K).map((one) => abscissa(changed(one, K, 0))))) ??
  Infinity;

/** Phase one (thesis 7.1.6): moves a line to the left that has all poles to its left, until K is admissible. */
export function stabilized(task: Task, K: Matrix): Matrix | undefined {
  const reach = rightmostPole(task, K);
  const shift = Math.max(reach, LEAST_SHIFT);
  const start = reach < Infinity && pointInside(poleInequalities(task, K), K, reach + shift);
  if (!start) return undefined;
  task.report('Interior point method: stabilizing the loop');
  const isAdmissible = (point: Iterate): boolean =>
    keepsOwnPoles(task, point.K) &&
    stabilizes([task.plant], unpackedController(point.K, task.order));
  const { point } = followPath(start, {
    family: task.form,
    gap: shift,
    finalGap: ({ t }) => HOPELESS * Math.max(t, task.stable.decay),
    shouldStop: (at) => isAdmissible(at) || task.shouldStop(),
  });
  return isAdmissible(point) ? point.K : undefined;
}

/** Levels tried for a first point, as multiples of its distance from γ. */
const RETREATS = [1, 10, 100];

/** The best controller on the way, and how the path ended; its gap is a share of γ. */
export interface Descent {
  readonly K: Matrix;
  readonly gamma: number;
  readonly ending: Ending;
  readonly gap: number;
}

/** Lowers γ from an admissible K. Nothing where rounding leaves no Lyapunov matrix to start from. */
export function descend(task: Task, K: Matrix, gamma: number): Descent | undefined {
  const given = [boundedReal(task.plant, task.order), ...ownPoles(task, K)];
  let start: Iterate | undefined;
  for (const retreat of RETREATS)
    start ??= pointInside(given, K, gamma * (1 + retreat * FIRST_LEVEL));
  if (!start) return undefined;
  let best = { K, gamma };
  function rated(point: Iterate): number {
    const value = gammaOf(task, point.K);
    if (value < best.gamma) best = { K: point.K, gamma: value };
    task.report('Interior point method', best.gamma);
    return value;
  }
  rated(start);
  const { point, ending, gap } = followPath(start, {
    family: task.form,
    gap: FIRST_GAP * gamma,
    finalGap: ({ t }) => FINAL_GAP * Math.max(t, FINAL_GAP * gamma),
    shouldStop: task.shouldStop,
    analyze: (at, distance) => {
      const level = rated(at) + distance;
      const other = level < at.t ? pointInside(given, at.K, level) : undefined;
      return other && { ...other, radius: at.radius };
    },
  });
  // At a centre, the level is within the gap of the norm. If it is not, X has stuck to the boundary.
  const isStuck = point.t - rated(point) > 2 * gap;
  return {
    ...best,
    ending: isStuck && ending === 'converged' ? 'creeping' : ending,
    gap: gap / point.t,
  };
}
