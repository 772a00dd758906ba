import { InputError } from '../../base/errors.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import type { FixedOrderProblem } from '../fixed-order.ts';
import type { StabilityOptions } from '../stable-or-not.ts';
import type { TuningProblem } from '../tuner/race.ts';

/** `full` has every entry free; `diagonal` and `pid` pair each control with one measurement. */
export const controllerForms = ['full', 'diagonal', 'pid'] as const;
export type ControllerForm = (typeof controllerForms)[number];

export interface MethodOptions extends StabilityOptions {
  /** Only the interior point method takes another than `full`. */
  readonly form?: ControllerForm;
}

export interface MethodOutcome {
  /** For the scaled plant; absent where none was found that stabilizes it. Its γ is recomputed by the caller. */
  readonly controller?: ContinuousSystem;
  /** How the method ended, or why it failed, in the user's words. */
  readonly remarks?: readonly string[];
}

/**
 * A way to a controller with `order` states. It reports to the problem's monitor, and when that says stop,
 * returns its best so far.
 */
export type Method = (
  problem: FixedOrderProblem,
  order: number,
  options: MethodOptions,
) => MethodOutcome;

export function requirePlainHinf(method: string, { plants, aim }: TuningProblem): void {
  if (plants.length === 1 && (!aim || (aim.length === 1 && aim[0].kind === 'hinf'))) return;
  throw new InputError(
    `The method "${method}" minimizes the H∞ norm of one plant, without limits: leave out --objective, or --method.`,
  );
}
