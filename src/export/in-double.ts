// What the targets that keep every digit have in common.
import { operationsOf, type Realization } from './realization.ts';
import { systemOfSections } from './rounded.ts';
import type { Section } from './sections.ts';
import type { Implementation } from './target.ts';

export const inDouble = (realization: Realization): Implementation => ({
  arithmetic: 'double precision',
  operations: operationsOf(realization),
  rounded: systemOfSections(realization),
});

export function sectionRow({ origin, b0, b1, b2, a1, a2 }: Section): number[] {
  return [origin, b0, b1, b2, a1, a2];
}
