// Confirms a failed test by a controller whose γ, computed anew, is lower.
import { attempt } from '../../base/errors.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { closeLoop } from '../../lti/generalized-plant.ts';
import { hinfNorm } from '../../lti/hinf-norm.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import { memberOf } from '../../synthesize/methods/reduced-parametrization.ts';
import { firstOrder } from './first-order.ts';
import { localModel, type LocalModel, type Subject } from './local-model.ts';
import type { Cut } from './multipliers.ts';

export interface Trial {
  readonly controller: ContinuousSystem;
  /** Infinite for an unstable loop. */
  readonly gamma: number;
}

/** A longer step is no longer near the controller. */
const LONGEST_STEP = 0.5;
const MAX_HALVINGS = 20;
const MAX_ROUNDS = 12;
/** Rounds times parameters, which bounds the time for a large controller. */
const MAX_WORK = 400;
/** The next round looks this many times as far as the last step went. */
const REACH_GROWTH = 2;
const LEAST_SHARE = 1 / 32;
/** A step need only get most of the fall. */
const STEP_ACCURACY = 0.2;
/** With more parameters, levelling the peaks after each curved step takes too long. */
const MOST_LEVELLED = 100;
const CURVED_STEPS = [0.02, 0.05, 0.12, 0.3];

function trialAt({ plant }: Subject, { family }: LocalModel, step: Matrix): Trial {
  const controller = memberOf(family, step.data);
  return {
    controller,
    gamma: attempt(() => hinfNorm(closeLoop(plant, controller)).norm) ?? Infinity,
  };
}

/** The best of a step and its halves, with the share of it that was taken. */
function alongStep(subject: Subject, model: LocalModel, step: Matrix): Trial & { share: number } {
  let best = { controller: subject.controller, gamma: model.gamma, share: 0 };
  let share = Math.min(1, LONGEST_STEP / step.norm());
  for (let count = 0; count < MAX_HALVINGS; count++, share /= 2) {
    const trial = trialAt(subject, model, step.scaled(share));
    if (trial.gamma < best.gamma) best = { ...trial, share };
    else if (best.share > 0) break;
  }
  return best;
}

export interface Aim {
  /** The search ends at a γ below this. */
  readonly goal: number;
  /** A predicted fall below this share of γ is not worth a step. */
  readonly negligible: number;
  readonly shouldStop?: () => boolean;
}

/** Steps of the first-order model. A curved valley takes several. */
export function descend(
  subject: Subject,
  start: LocalModel,
  { goal, ...search }: Aim,
  most = MAX_ROUNDS,
): Trial {
  const rounds = Math.min(most, Math.floor(MAX_WORK / start.family.directions.length));
  let best: Trial = { controller: subject.controller, gamma: start.gamma };
  let model: LocalModel | undefined = start;
  let reach = 1;
  for (
    let round = 0;
    round < Math.max(1, rounds) && best.gamma >= goal && !search.shouldStop?.();
    round++
  ) {
    const here = { ...subject, controller: best.controller };
    model ??= localModel(here);
    const { promise, gradient } = firstOrder(model, { ...search, reach, accuracy: STEP_ACCURACY });
    if (promise <= search.negligible) {
      reach *= REACH_GROWTH;
      continue;
    }
    const { share, ...trial } = alongStep(here, model, gradient.scaled(-reach));
    if (share > 0) [best, model] = [trial, undefined];
    reach *= REACH_GROWTH * Math.max(share, LEAST_SHARE);
  }
  return best;
}

/**
 * Follows a direction of negative curvature to either side. The peaks part at second order on a straight
 * line, so two first-order steps level them again. The fall must exceed what `first` accounts for.
 */
export function descendCurved(
  subject: Subject,
  model: LocalModel,
  direction: Matrix,
  first: Cut,
  aim: Aim,
): Trial | undefined {
  for (const length of CURVED_STEPS.flatMap((one) => [one, -one])) {
    if (aim.shouldStop?.()) break;
    const goal = aim.goal - model.gamma * (first.slack + Math.abs(length) * first.gradient.norm());
    const { controller, gamma } = trialAt(subject, model, direction.scaled(length));
    if (gamma < goal) return { controller, gamma };
    if (
      !(gamma < (1 + length ** 2) * model.gamma) ||
      model.family.directions.length > MOST_LEVELLED
    )
      continue;
    const moved = { ...subject, controller };
    const levelled = descend(moved, localModel(moved), { ...aim, goal }, 2);
    if (levelled.gamma < goal) return levelled;
  }
  return undefined;
}
