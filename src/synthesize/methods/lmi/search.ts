// What the LMI methods share: a limit on size, a budget of work, and the best controller so far.
import { attempt, InputError } from '../../../base/errors.ts';
import type { Monitor } from '../../../base/monitor.ts';
import { largest } from '../../../base/numbers.ts';
import type { Affine } from '../../../conic/affine.ts';
import type { LmiProblem, LmiSolution } from '../../../conic/lmi.ts';
import { abs } from '../../../linalg/complex.ts';
import { plantBlocks, type ContinuousPlant } from '../../../lti/generalized-plant.ts';
import { feedback } from '../../../lti/interconnect.ts';
import {
  isStable,
  poles,
  stateCount,
  staticGain,
  type ContinuousSystem,
} from '../../../lti/state-space.ts';
import type { Rated } from '../../full-order/index.ts';
import { CLEARLY_BETTER, type StabilityOptions } from '../../stable-or-not.ts';
import { assess } from '../../tuner/loops.ts';
import { packedController, unpackedController } from '../reduced-parametrization.ts';

/** In operations. Work is counted, not timed, so that a slow machine finds the same controller. */
const BUDGET = 8e11;
/** An iteration with m variables costs about m³/3 for its factor and this many times m² to set it up. */
const SETUP_COST = 1000;

/** The norm of a loop with a pole beyond both of these, in scaled units, is too inaccurate to rely on. */
const FASTEST = 1e7;
const ABOVE_PLANT = 100;

/** With huge gains the computed γ is noise. So it must repeat to this share with the controller rounded. */
const REPEATABLE = 1e-5;
const DIGITS = 13;

function rounded(K: ContinuousSystem): ContinuousSystem {
  const entries = packedController(K).map((value) => Number(value.toPrecision(DIGITS)));
  return unpackedController(entries, stateCount(K));
}

/** `states` is the size of the matrix variables, whose sixth power the work grows with. */
export function requireSize(method: string, states: number, most: number, what: string): void {
  if (states <= most) return;
  throw new InputError(
    `The method "${method}" takes ${what} of up to ${most} states, and this one has ${states}: reduce the model, or leave out --method.`,
  );
}

export class LmiSearch {
  readonly #plant: ContinuousPlant;
  readonly #monitor: Monitor;
  readonly #options: StabilityOptions;
  readonly #fastest: number;
  #spent = 0;
  #best: Rated | undefined;
  #bestStable: Rated | undefined;

  constructor(plant: ContinuousPlant, monitor: Monitor, options: StabilityOptions) {
    [this.#plant, this.#monitor, this.#options] = [plant, monitor, options];
    this.#fastest = largest([
      FASTEST,
      ...poles(plant.system).map((pole) => ABOVE_PLANT * abs(pole)),
    ]);
  }

  /** Why the search must end now, if it must. */
  interruption(): string | undefined {
    if (this.#monitor.shouldStop?.()) return 'it was cut short';
    return this.#spent > BUDGET ? 'its allowance of work was used up' : undefined;
  }

  report(stage: string): void {
    this.#monitor.onProgress?.({ stage, gamma: this.best()?.gamma });
  }

  /** The solver's best iterate, however rough, since every controller is checked. Nothing if there is none. */
  minimize(lmi: LmiProblem, objective: Affine, tolerance?: number): LmiSolution | undefined {
    if (this.interruption()) return undefined;
    const solution = lmi.minimize(objective, { tolerance, shouldStop: this.#monitor.shouldStop });
    const m = solution.x.length;
    this.#spent += solution.iterations * (m / 3 + SETUP_COST) * m ** 2;
    return Number.isFinite(solution.value) && solution.x.every(Number.isFinite)
      ? solution
      : undefined;
  }

  /** Takes a controller for the plant without D₂₂ (thesis 2.2.2), and returns the γ recomputed from it: infinite if it is of no use. */
  offer(K: ContinuousSystem): number {
    const { D22 } = plantBlocks(this.#plant);
    const controller = attempt(() => feedback(K, staticGain(D22, null)));
    return controller ? this.offerAsItIs(controller) : Infinity;
  }

  /** The same for a controller of the plant with its D₂₂. */
  offerAsItIs(controller: ContinuousSystem): number {
    if (this.#options.stable && !isStable(controller)) return Infinity;
    const { gamma, poles: loopPoles } = assess([this.#plant], controller);
    if (gamma === Infinity || largest(loopPoles.map(abs)) > this.#fastest) return Infinity;
    const again = assess([this.#plant], rounded(controller)).gamma;
    if (Math.abs(again - gamma) > REPEATABLE * gamma) return Infinity;
    const found = { controller, gamma };
    const beats = (other?: Rated): boolean => found.gamma < (other?.gamma ?? Infinity);
    if (beats(this.#best)) this.#best = found;
    if (beats(this.#bestStable) && isStable(controller)) this.#bestStable = found;
    return found.gamma;
  }

  reached(): number {
    return this.best()?.gamma ?? Infinity;
  }

  /** For the plant with its D₂₂, and stable or not as the options say. */
  best(): Rated | undefined {
    const [any, stable] = [this.#best, this.#bestStable];
    if (this.#options.allowUnstable || !any || !stable) return any;
    return any.gamma < CLEARLY_BETTER * stable.gamma ? any : stable;
  }
}
