// A new method is one file, one line here and one in descriptions.ts.
import { withHeldGuide } from '../h2/held-guides.ts';
import { tuneStableOrNot } from '../stable-or-not.ts';
import type { Method } from './method.ts';
import { reduction } from './reduction.ts';
import { simplex } from './simplex/index.ts';

const tune: Method = (problem, order, options) => ({
  controller: tuneStableOrNot(withHeldGuide(problem, order), order, options),
});

export const methods = {
  tune,
  reduction,
  simplex,
} satisfies Record<string, Method>;

export type SynthesisMethod = keyof typeof methods;
export const synthesisMethods = Object.keys(methods) as SynthesisMethod[];
