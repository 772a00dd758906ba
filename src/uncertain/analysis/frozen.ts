// The worst that a search finds with the parameters held still.
import { attempt } from '../../base/errors.ts';
import { largest } from '../../base/numbers.ts';
import { hinfNorm } from '../../lti/hinf-norm.ts';
import { instability, poles, withScaledStates } from '../../lti/state-space.ts';
import type { Point } from '../model/formulas.ts';
import type { SearchSet, Worst } from '../model/search.ts';
import type { UncertainSystem } from '../model/system.ts';

/** No range is tried beyond this multiple of the given one. */
export const WIDEST = 2 ** 14;
const [NARROWEST, SCAN_RATIO, HALVINGS] = [2 ** -10, 1.25, 24];

/** The largest real part of a pole, or its modulus less 1. */
export function growthAt({ at, Ts }: UncertainSystem, point: Point): number {
  const system = at(point);
  return (
    (system && attempt(() => largest(poles(system).map((pole) => instability(pole, Ts))))) ??
    Infinity
  );
}

export function gainAt({ at }: UncertainSystem, point: Point): number {
  const system = at(point);
  return (system && attempt(() => hinfNorm(withScaledStates(system)).norm)) ?? Infinity;
}

/** The least multiple of the set that is seen to hold an unstable point, and that point in the set as given. */
export function nearestUnstable(uncertain: UncertainSystem, set: SearchSet): Worst | undefined {
  const isUnstable = (point: Point, factor: number): boolean =>
    growthAt(
      uncertain,
      point.map((value) => factor * value),
    ) >= 0;
  let nearest: Worst | undefined;
  function reach(point: Point): number {
    // A direction that is stable out to a little past the best so far needs no more work.
    const end = Math.min(WIDEST, SCAN_RATIO * (nearest?.value ?? Infinity));
    let high = nearest ? nearest.value / SCAN_RATIO ** 3 : NARROWEST;
    let low = 0;
    while (!isUnstable(point, high)) {
      if (high >= end) return Infinity;
      [low, high] = [high, high * SCAN_RATIO];
    }
    for (let step = 0; step < HALVINGS; step++) {
      const middle = (low + high) / 2;
      if (isUnstable(point, middle)) high = middle;
      else low = middle;
    }
    if (high < (nearest?.value ?? Infinity))
      nearest = { point: point.map((value) => high * value), value: high };
    return high;
  }
  set.worst((point) => -reach(point));
  return nearest;
}
