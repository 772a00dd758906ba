// The poles of the sampled loop, with the plant behind its hold and its delay.
import { toHz } from '../base/numbers.ts';
import { abs } from '../linalg/complex.ts';
import { feedback } from '../lti/interconnect.ts';
import { offsetToS, poleOffsets } from '../lti/offset-roots.ts';
import type { DiscreteSystem } from '../lti/state-space.ts';
import { subjectsOf, type Subject } from './examined-loop.ts';
import { sampledModel } from './held-plant.ts';
import type { Loop } from './loop.ts';

export interface Pole {
  /** In the z-plane. */
  readonly re: number;
  readonly im: number;
  /** The natural frequency of s = ln(z)/Ts; `null` at z = 0, a sample of delay. */
  readonly hz: number | null;
  /** Negative for an unstable pole; `null` at z = 0 and z = 1. */
  readonly damping: number | null;
}

export interface PoleMap {
  readonly controller: Pole[];
  /** One for each case that has a model. */
  readonly cases: (Subject & { readonly plant: Pole[]; readonly closedLoop: Pole[] })[];
}

/** By rising frequency, with both members of a pair. */
function polesOf(system: DiscreteSystem): Pole[] {
  const order = ({ hz }: Pole): number => hz ?? Number.MAX_VALUE;
  return poleOffsets(system)
    .map((offset): Pole => {
      const s = offsetToS(offset, system.Ts);
      const size = abs(s);
      const hz = Number.isFinite(size) ? toHz(size) : null;
      return { re: 1 + offset.re, im: offset.im, hz, damping: hz ? -s.re / size : null };
    })
    .sort((a, b) => order(a) - order(b) || b.im - a.im);
}

export const poleMap = (loop: Loop): PoleMap => ({
  controller: polesOf(loop.discrete),
  cases: subjectsOf(loop)
    .filter(({ subject }) => subject.basis === 'model')
    .map(({ subject, plant: { model } }) => {
      const plant = sampledModel(model, loop.discrete.Ts);
      return {
        ...subject,
        plant: polesOf(plant),
        closedLoop: polesOf(feedback(plant, loop.discrete)),
      };
    }),
});

/** One of each pair, without the delays, the least damped first. A pole at z = 1 counts as undamped. */
export const byDamping = (poles: readonly Pole[]): Pole[] =>
  poles
    .filter(({ im, hz }) => im >= 0 && hz !== null)
    .sort((a, b) => (a.damping ?? 0) - (b.damping ?? 0));
