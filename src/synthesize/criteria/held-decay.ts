import { withHeldFeedthrough, type HeldFeedthrough } from '../h2/feedthrough.ts';
import { withHeldResponse } from '../h2/held-response.ts';
import type { CriterionKind } from './criterion.ts';
import { decay, type DecayCriterion } from './decay.ts';

/** A decay rate beside an H2 objective that holds the feedthrough: both must judge the same controller. */
export interface HeldDecayCriterion {
  readonly kind: 'heldDecay';
  readonly limit: DecayCriterion;
  readonly held: HeldFeedthrough;
}

export const heldDecay: CriterionKind<HeldDecayCriterion> = {
  assess: ({ limit, held }, K) => decay.assess(limit, withHeldFeedthrough(K, held)),
  surrogate: ({ limit, held }, { structure, parameters }, experience, p) =>
    decay.surrogate(
      limit,
      { structure: withHeldResponse(structure, held), parameters },
      experience,
      p,
    ),
};
