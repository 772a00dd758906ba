// A continuous model as the sampler sees it.
import { toHz } from '../base/numbers.ts';
import { Matrix } from '../linalg/matrix.ts';
import { behindHold } from '../lti/held.ts';
import { series } from '../lti/interconnect.ts';
import { withPadeDelay } from '../lti/pade.ts';
import {
  isContinuous,
  poles,
  staticGain,
  type DiscreteSystem,
  type Model,
} from '../lti/state-space.ts';
import type { KnownPlant } from './checked-plant.ts';

/** A longer delay would need too many states, and is taken as a Padé approximant of this order. */
const MOST_DELAY_SAMPLES = 100;
const PADE_ORDER = 8;
/** A delay typed to a few digits is still half a sample. */
const NEARLY = 1 - 1e-4;

/** The model behind a hold, which accounts for half a sample of its delay. A sampled one has its hold already. */
export function sampledModel({ system, delay }: Model, Ts: number): DiscreteSystem {
  if (!isContinuous(system)) {
    const sampled = { ...system, Ts };
    const I = staticGain(Matrix.identity(system.D.columns), null);
    return delay
      ? series(sampledModel({ system: I, delay: Ts * (Math.round(delay / Ts) + 0.5) }, Ts), sampled)
      : sampled;
  }
  const rest = Math.max(0, (delay ?? 0) - Ts / 2);
  return rest <= MOST_DELAY_SAMPLES * Ts
    ? behindHold(system, rest, Ts)
    : behindHold(withPadeDelay({ system, delay: rest }, PADE_ORDER), 0, Ts);
}

/**
 * A continuous model with a mode above the Nyquist frequency is checked as sampled, so that what folds
 * back is counted exactly. That takes a delay that covers the hold. Whole samples of it stay a delay.
 */
export function withAliases(plant: KnownPlant, Ts: number): KnownPlant {
  const { system, delay } = plant.model;
  if (plant.measured || !isContinuous(system) || delay === null || delay < (NEARLY * Ts) / 2)
    return plant;
  if (poles(system).every(({ im }) => toHz(im) <= 0.5 / Ts)) return plant;
  const whole = Ts * Math.max(0, Math.floor(delay / Ts - 0.5));
  return { model: { system: sampledModel({ system, delay: delay - whole }, Ts), delay: whole } };
}
