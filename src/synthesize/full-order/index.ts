import { attempt } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { closeLoop, type ContinuousPlant } from '../../lti/generalized-plant.ts';
import { hinfNorm } from '../../lti/hinf-norm.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import {
  findSingularity,
  regularized,
  singularityRemarks,
  uncancelledFeedthrough,
} from './assumptions.ts';
import { centralController, solveRiccatiPair, standardForm } from './central-controller.ts';
import { searchGamma } from './gamma-search.ts';

/** A controller with the γ recomputed from it: infinite where the loop is unstable. */
export interface Rated {
  readonly controller: ContinuousSystem;
  readonly gamma: number;
}

export interface FullOrder {
  /** No controller of any order does better; 0 where nothing is known. */
  readonly lowerBound: number;
  readonly remarks: string[];
  /** The best controller found, if any. */
  optimal(): Rated | undefined;
  /** The central controller for `factor` times the optimal γ: gentler, and better to reduce. */
  suboptimal(factor: number): ContinuousSystem | undefined;
}

/** How far above the optimum to try, in turn, until rounding lets the controller keep its promise. */
export const BACK_OFFS = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1];
/** Sizes of the weights added to a singular plant, tried in turn while γ still falls. */
const REGULARIZATIONS = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7];
const WORTHWHILE_FALL = 1e-4;

export function rated(plant: ContinuousPlant, controller: ContinuousSystem): Rated {
  return {
    controller,
    gamma: attempt(() => hinfNorm(closeLoop(plant, controller)).norm) ?? Infinity,
  };
}

/** Solves with ever smaller added weights, for as long as γ falls by the share `leastFall`. */
export function whileFalling(
  first: Rated | undefined,
  sizes: readonly number[],
  solveWith: (size: number) => Rated | undefined,
  leastFall: number,
  { shouldStop }: Monitor,
): Rated | undefined {
  let best = first;
  for (const size of sizes) {
    if (best && shouldStop?.()) break;
    const found = solveWith(size);
    if (best && !(found && found.gamma < (1 - leastFall) * best.gamma)) break;
    best = found;
  }
  return best;
}

/** Solves a regular `plant`, and rates the controllers on `original`. */
function solveRegular(
  plant: ContinuousPlant,
  original: ContinuousPlant,
  monitor: Monitor,
): FullOrder | undefined {
  const form = standardForm(plant);
  const bracket = searchGamma(form.blocks, monitor);
  if (!bracket) return undefined;
  const controllerAt = (factor: number, instantBelow = 0): ContinuousSystem | undefined => {
    const pair = solveRiccatiPair(form.blocks, factor * bracket.best.gamma);
    return pair && attempt(() => centralController(form, pair, instantBelow));
  };
  function optimal(): Rated | undefined {
    let best: Rated | undefined;
    for (const backOff of BACK_OFFS) {
      for (const instantBelow of backOff < 1e-3 ? [1e-3, 0] : [0]) {
        const controller = controllerAt(1 + backOff, instantBelow);
        const found = controller && rated(original, controller);
        if (found && found.gamma < (best?.gamma ?? Infinity)) best = found;
        if (best && best.gamma <= (1 + 10 * backOff) * (bracket?.best.gamma ?? 0)) return best;
      }
    }
    return best;
  }
  return { lowerBound: bracket.low, remarks: [], optimal, suboptimal: controllerAt };
}

/**
 * Full-order H∞ synthesis for a scaled plant. A singular plant is solved with ever smaller added
 * weights; the optimum of those is no bound for it, so only its feedthrough bounds γ.
 */
export function fullOrder(plant: ContinuousPlant, monitor: Monitor = {}): FullOrder {
  const singularity = findSingularity(plant);
  const remarks = singularityRemarks(singularity);
  const regular = remarks.length === 0 ? solveRegular(plant, plant, monitor) : undefined;
  if (regular) return regular;
  const solveWith = (size: number): FullOrder | undefined =>
    solveRegular(regularized(plant, singularity, size), plant, monitor);
  const gentlest = solveWith(REGULARIZATIONS[0]);
  const optimal = (): Rated | undefined =>
    whileFalling(
      gentlest?.optimal(),
      REGULARIZATIONS.slice(1),
      (size) => solveWith(size)?.optimal(),
      WORTHWHILE_FALL,
      monitor,
    );
  return {
    lowerBound: uncancelledFeedthrough(plant),
    remarks,
    optimal,
    suboptimal: (factor) => gentlest?.suboptimal(factor),
  };
}
