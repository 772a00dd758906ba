// Plain, frequency-weighted and closed-loop balanced reduction (thesis 3.1), as a job of its own.
import { attempt, InputError, NoResultError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { counted } from '../../base/phrases.ts';
import { keepLeadingStates } from '../../lti/balanced-reduction.ts';
import { bilinearToContinuous } from '../../lti/bilinear.ts';
import { closeLoop, type GeneralizedPlant } from '../../lti/generalized-plant.ts';
import { gainPeaks } from '../../lti/hinf-norm.ts';
import { parallel, series } from '../../lti/interconnect.ts';
import {
  amplified,
  isDiscrete,
  stateCount,
  withScaledStates,
  type StateSpace,
} from '../../lti/state-space.ts';
import { balancedWithin } from '../closed-loop-reduction.ts';
import { modesOf, withoutUnstableModes } from './modes.ts';

export interface ReductionOptions {
  /** Of the result, integrators included. */
  readonly order: number;
  /** Keeps the gain at infinite frequency, in place of the steady-state gain. */
  readonly truncate?: boolean;
  readonly removeUnstable?: boolean;
  /** Stable, and of the system's sizes and kind of time. */
  readonly inputWeight?: StateSpace;
  readonly outputWeight?: StateSpace;
  /** Ranks the states by their part in this plant's loop, which must be stable. Weights are then unused. */
  readonly loop?: GeneralizedPlant;
}

export interface Reduction {
  readonly system: StateSpace;
  /** Of the states that could be left out, falling; weighted, or in closed loop, as the method is. */
  readonly hankelSingularValues: number[];
  /** The states that were not ranked, and stay as they are. */
  readonly keptStates: number;
  readonly removedUnstable: number;
  /** The peak over frequency of the largest singular value of G − G_reduced. */
  readonly error: number;
  /** The same between the weights; `null` without any. */
  readonly weightedError: number | null;
  /** Twice the sum of the values left out (thesis lemma 3.1); `null` where that is no bound. */
  readonly errorBound: number | null;
}

/** The L∞ norm, which an unstable system has too. */
function peakGain(system: StateSpace): number {
  const continuous = (): StateSpace<null> =>
    isDiscrete(system)
      ? bilinearToContinuous(withScaledStates(system), 1)
      : { ...system, Ts: null };
  return attempt(() => gainPeaks(continuous())[0].gain) ?? Infinity;
}

/**
 * Reduces a system to at most `order` states. Poles on the stability boundary stay as they are, and so do
 * unstable ones unless they are to be removed or a loop ranks them. A result weighted on both sides, or
 * reduced in closed loop, can be unstable.
 */
export function reduceModel(system: StateSpace, options: ReductionOptions): Reduction {
  const { order, truncate, removeUnstable, inputWeight, outputWeight, loop } = options;
  const { marginal, unstable, stable } = modesOf(system);
  const ranked = withScaledStates(loop ? parallel(stable, unstable) : stable);
  const kept = loop || removeUnstable ? marginal : parallel(marginal, unstable);
  const dropped = !loop && removeUnstable && stateCount(unstable) > 0 ? [unstable] : [];
  const free = order - stateCount(kept);
  if (free < 0) {
    const or = stateCount(kept) > stateCount(marginal) ? ', or give --remove-unstable' : '';
    throw new InputError(
      `The model has ${counted(stateCount(kept), 'pole')} on or beyond the stability boundary, which must stay: ask for --order ${stateCount(kept)} at least${or}.`,
    );
  }
  const isWeighted = !loop && (inputWeight ?? outputWeight) !== undefined;
  const weighted = (G: StateSpace): StateSpace =>
    series(...[inputWeight, G, outputWeight].filter((one) => one !== undefined));
  const { system: balanced, hankelSingularValues } = loop
    ? balancedWithin(ranked, closeLoop(loop, parallel(ranked, kept)), stateCount(loop.system))
    : balancedWithin(ranked, weighted(ranked), inputWeight ? stateCount(inputWeight) : 0);
  const leading = attempt(() =>
    keepLeadingStates(balanced, free, truncate ? 'truncate' : 'residualize'),
  );
  if (!leading) {
    throw new NoResultError(
      'The states to be left out have no steady state to settle on: give --truncate, or another order.',
    );
  }
  const reduced = removeUnstable ? withoutUnstableModes(leading) : leading;
  const difference = parallel(ranked, ...dropped, amplified(reduced, -1));
  const isPlain = !loop && !isWeighted && dropped.length === 0;
  return {
    system: parallel(kept, reduced),
    hankelSingularValues,
    keptStates: stateCount(kept),
    removedUnstable: sum(dropped.map(stateCount)) + stateCount(leading) - stateCount(reduced),
    error: peakGain(difference),
    weightedError: isWeighted ? peakGain(weighted(difference)) : null,
    errorBound: isPlain ? 2 * sum(hankelSingularValues.slice(stateCount(reduced))) : null,
  };
}
