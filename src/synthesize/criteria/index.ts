// Every kind of criterion. A new one is a file in this folder and a line in the table.
import type { CriterionKind } from './criterion.ts';
import { decay } from './decay.ts';
import { h2 } from './h2.ts';
import { heldDecay } from './held-decay.ts';
import { hinf } from './hinf.ts';
import { lines } from './lines.ts';

const kinds = {
  hinf,
  h2,
  lines,
  decay,
  heldDecay,
};

type SpecOf<Kind> = Kind extends CriterionKind<infer Spec> ? Spec : never;
export type Criterion = SpecOf<(typeof kinds)[keyof typeof kinds]>;

export const kindOf = (criterion: Criterion): CriterionKind<Criterion> => kinds[criterion.kind];
