import { clamp } from '../../../src/base/numbers.ts';
import type { Interval } from '../types.ts';
import { fromFraction, toFraction, type Span } from '../../../src/plot/axis.ts';

/** As a share of the whole axis. Closer in, the ticks would need too many digits. */
const NARROWEST = 1e-5;

/** Keeps a window inside the whole axis. One that holds all of it is no zoom. */
function windowAt(full: Span, start: number, width: number): Interval | undefined {
  if (width >= 1 - 1e-9) return undefined;
  const kept = Math.max(width, NARROWEST);
  const from = clamp(start, 0, 1 - kept);
  return [fromFraction(full, from), fromFraction(full, from + kept)];
}

const fractions = (full: Span, view: Interval): number[] =>
  view.map((value) => toFraction(full, value));

/** Multiplies the width by `factor`, leaving `anchor` where it is. */
export function zoomed(
  full: Span,
  view: Interval,
  factor: number,
  anchor: number,
): Interval | undefined {
  const [from, to] = fractions(full, view);
  const at = toFraction(full, anchor);
  const allowed = Math.max(factor, NARROWEST / (to - from));
  return windowAt(full, at - (at - from) * allowed, (to - from) * allowed);
}

export function selected(full: Span, range: Interval): Interval | undefined {
  const [from, to] = fractions(full, range);
  return windowAt(full, from, to - from);
}

/** Slides the view by the least amount that brings `value` into it. */
export function revealing(full: Span, view: Interval, value: number): Interval | undefined {
  const [from, to] = fractions(full, view);
  const at = toFraction(full, value);
  const spare = (to - from) / 100;
  return windowAt(full, clamp(from, at - (to - from) + spare, at - spare), to - from);
}
