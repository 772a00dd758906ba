import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import type { Channels } from './channels.ts';
import type { Freedom } from './problem.ts';

export interface FitOptions {
  /** The states of the model in all: rigid body included, delay not. Chosen if absent. */
  readonly order?: number;
  /** In seconds. Found if absent. */
  readonly delay?: number;
  /** The number of poles exactly at 0; with several axes, of each rigid-body motion. Found if absent. */
  readonly integrators?: 0 | 1 | 2;
  /** The lines to fit. If absent, all but those at either end that are only noise. */
  readonly bandHz?: readonly [number, number];
  /** Asks for a discrete-time model at this rate. */
  readonly sampleRateHz?: number;
  /** Lets poles lie in the right half-plane, where that fits clearly better. */
  readonly allowUnstable?: boolean;
}

export function checkOptions({
  order,
  delay,
  integrators,
  bandHz,
  sampleRateHz,
}: FitOptions): void {
  if (order !== undefined && !(Number.isInteger(order) && order >= 0 && order <= limits.fitOrder)) {
    throw new InputError(
      `The fit's order must be a whole number from 0 to ${limits.fitOrder}, not ${order}.`,
    );
  }
  if (delay !== undefined && !(delay >= 0 && Number.isFinite(delay))) {
    throw new InputError(`The delay must be 0 or more seconds, not ${delay}.`);
  }
  if (integrators !== undefined && ![0, 1, 2].includes(integrators)) {
    throw new InputError(`The number of integrators must be 0, 1 or 2, not ${integrators}.`);
  }
  if (order !== undefined && integrators !== undefined && order < integrators) {
    throw new InputError(
      `The fit's order counts the integrators too: raise it from ${order} to at least ${integrators}.`,
    );
  }
  if (sampleRateHz !== undefined && !(sampleRateHz > 0 && Number.isFinite(sampleRateHz))) {
    throw new InputError(`The model's sample rate must be above 0 Hz, not ${sampleRateHz}.`);
  }
  if (bandHz && !(bandHz[0] >= 0 && bandHz[0] < bandHz[1])) {
    throw new InputError(
      `The band must rise from 0 Hz or more, not run from ${bandHz[0]} to ${bandHz[1]} Hz: give it as LOW,HIGH.`,
    );
  }
}

export const freedomOf = ({ delay, allowUnstable, sampleRateHz }: FitOptions): Freedom => ({
  isWarped: sampleRateHz !== undefined,
  isDelayGiven: delay !== undefined,
  allowsUnstable: allowUnstable === true,
});

/** The highest order for which the unknowns, one per state and channel, do not outnumber the points. */
export function highestOrder(
  { outputs, inputs, entries }: Channels,
  { order, delay, integrators }: FitOptions,
): number {
  const points = entries.length * entries[0].omega.length;
  const [known, others] = [integrators ?? 0, entries.length + Number(delay === undefined)];
  const most = Math.min(
    limits.fitOrder,
    known + Math.floor((points - others) / (outputs + inputs)),
  );
  if (order !== undefined && order > most) {
    throw new InputError(
      `A fit of order ${order} has ${(outputs + inputs) * (order - known) + others} unknowns, more than the ` +
        `${points} points it would rest on: lower the fit's order to ${most} or less, or measure more lines.`,
    );
  }
  return most;
}
