// A new method is one file, one line here and one in descriptions.ts.
import { withHeldGuide } from '../h2/held-guides.ts';
import { tuneStableOrNot } from '../stable-or-not.ts';
import { interiorPoint } from './interior-point/index.ts';
import { coneComplementarity } from './lmi/cone-complementarity.ts';
import { xk } from './lmi/xk.ts';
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
  'interior-point': interiorPoint,
  'cone-complementarity': coneComplementarity,
  xk,
} satisfies Record<string, Method>;

/** `lmi` is for the full order, and all the others for a fixed one. */
export type SynthesisMethod = keyof typeof methods | 'lmi';
export const synthesisMethods = [...Object.keys(methods), 'lmi'] as SynthesisMethod[];
