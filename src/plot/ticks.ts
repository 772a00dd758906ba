import { range } from '../base/numbers.ts';
import { isDegrees } from './format.ts';
import type { Interval } from './types.ts';
import { toFraction, type Span, type Ticks } from './axis.ts';

const DEGREE_STEPS = [1, 2, 5, 15, 45, 90, 180, 360, 720];
const DECIBEL_STEPS = [1, 2, 5, 10, 20, 40, 60, 80, 100];
/** Lets a tick that rounding has put just outside the domain stay. */
const SLACK = 1e-9;

const tidy = (value: number): number => Number(value.toPrecision(14)) + 0;

/** The next of 1, 2, 5, 10, … at or above `least`. */
export function decimalStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return tidy(decade * ([1, 2, 5].find((digit) => digit * decade >= least) ?? 10));
}

/** The smallest step, customary for the unit, that is no less than `least`. */
export function tickStep(least: number, unit?: string): number {
  if (least > 1 && isDegrees(unit)) {
    return DEGREE_STEPS.find((step) => step >= least) ?? 360 * decimalStep(least / 360);
  }
  if (least > 1 && unit === 'dB') {
    return DECIBEL_STEPS.find((step) => step >= least) ?? decimalStep(least);
  }
  return decimalStep(least);
}

function multiples([low, high]: Interval, step: number): number[] {
  const first = Math.ceil(low / step - SLACK);
  const count = Math.floor(high / step + SLACK) - first + 1;
  return Number.isFinite(count) ? range(count).map((i) => tidy((first + i) * step)) : [];
}

function logTicks(span: Span, pixels: number, gap: number): Ticks {
  const [low, high] = span.domain.map(Math.log10);
  const perDecade = pixels / (high - low);
  const inside = (digits: readonly number[], every = 1): number[] =>
    multiples([Math.floor(low), high], every)
      .flatMap((exponent) => digits.map((digit) => Number(`${digit}e${exponent}`)))
      .filter((value) => Math.abs(toFraction(span, value) - 0.5) <= 0.5 + SLACK);

  const minor = perDecade >= 45 ? inside([1, 2, 3, 4, 5, 6, 7, 8, 9]) : [];
  const decades = inside([1], Math.ceil(gap / perDecade));
  const oneTwoFive = inside([1, 2, 5]);
  if (high - low < 1 && oneTwoFive.length < 3) {
    // Even steps crowd at the high end, so that is where their distance is measured.
    const least = span.domain[1] * (1 - 10 ** (-gap / perDecade));
    const major = multiples(span.domain, decimalStep(least));
    if (major.length >= oneTwoFive.length) return { major, minor: [] };
  }
  const hasRoom = perDecade * Math.log10(2) >= gap * (decades.length < 2 ? 0.6 : 1);
  const major = hasRoom && high - low <= 2.2 ? oneTwoFive : decades;
  return { major, minor: minor.filter((value) => !major.includes(value)) };
}

/** Ticks for an axis `pixels` long, whose labels need to be `gap` pixels apart. */
export function chooseTicks(span: Span, pixels: number, gap: number, unit?: string): Ticks {
  if (span.scale === 'log') return logTicks(span, pixels, gap);
  const step = tickStep(((span.domain[1] - span.domain[0]) * gap) / pixels, unit);
  return { major: multiples(span.domain, step), minor: [] };
}
