// A new method is one file and one line here.
import { withHeldGuide } from '../h2/held-guides.ts';
import { tuneStableOrNot } from '../stable-or-not.ts';
import type { Method } from './method.ts';
import { reduction } from './reduction.ts';

const tune: Method = (problem, order, options) => ({
  controller: tuneStableOrNot(withHeldGuide(problem, order), order, options),
});

export const methods = {
  tune,
  reduction,
} satisfies Record<string, Method>;

export type SynthesisMethod = keyof typeof methods;
export const synthesisMethods = Object.keys(methods) as SynthesisMethod[];
