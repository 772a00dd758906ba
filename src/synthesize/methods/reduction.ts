import { isStable, type ContinuousSystem } from '../../lti/state-space.ts';
import { bestReduction } from '../closed-loop-reduction.ts';
import type { Method } from './method.ts';

export const reduction: Method = (problem, order, { stable, allowUnstable }) => {
  const best = (mustBeStable: boolean): ContinuousSystem | undefined =>
    bestReduction(problem, order, (K) => (!mustBeStable || isStable(K) ? K : undefined))
      ?.controller;
  return {
    controller: best(!allowUnstable) ?? (stable || allowUnstable ? undefined : best(false)),
  };
};
