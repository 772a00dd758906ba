// How large a section's output can get: the sum of the sizes of its impulse response.
import { clamp, smallest } from '../base/numbers.ts';
import { abs, complex, distance, type Complex } from '../linalg/complex.ts';
import type { Section } from './sections.ts';

/** The start of a response, and a bound on the sum of the sizes of all that follows. */
export interface Trace {
  readonly samples: Float64Array;
  readonly tail: number;
}

/** A trace covers this many time constants, within these lengths. */
const [TIME_CONSTANTS, FEWEST_SAMPLES, MOST_SAMPLES] = [12, 64, 2 ** 15];

/** In q = z − origin. */
function polesOf({ a1, a2, b2 }: Section): Complex[] {
  if (a2 === 0 && b2 === 0) return [complex(-a1)];
  const square = (a1 * a1) / 4 - a2;
  const root = Math.sqrt(Math.abs(square));
  if (square < 0) return [complex(-a1 / 2, root), complex(-a1 / 2, -root)];
  const far = -a1 / 2 - (a1 < 0 ? -root : root);
  return [complex(far), complex(far === 0 ? 0 : a2 / far)];
}

const depthsOf = (section: Section): number[] =>
  polesOf(section).map(({ re, im }) => 1 - Math.hypot(re + section.origin, im));

export const isStableSection = (section: Section): boolean =>
  depthsOf(section).every((depth) => depth > 0);

/** Bounds the summed sizes of a stable section's free response from these states, by partial fractions. */
function freeSize(section: Section, s0: number, s1: number): number {
  const [poles, depths] = [polesOf(section), depthsOf(section)];
  if (poles.length === 1) return Math.abs(s0) / depths[0];
  const [[p, other], [d1, d2]] = [poles, depths];
  const throughBoth = Math.min(1 / (d1 * d2), (1 / d1 + 1 / d2) / distance(p, other));
  return Math.abs(s0) / d2 + abs(complex(s0 * p.re + s1, s0 * p.im)) * throughBoth;
}

/** An upper bound on a stable section's peak output for inputs within ±1. */
function peakGainBound(section: Section): number {
  const { b0, b1, b2, a1, a2 } = section;
  return Math.abs(b0) + freeSize(section, b1 - a1 * b0, b2 - a2 * b0);
}

/** Long enough for these stable sections. */
export function impulse(size: number, sections: readonly Section[]): Trace {
  const length = TIME_CONSTANTS / smallest(sections.flatMap(depthsOf));
  const samples = new Float64Array(Math.ceil(clamp(length, FEWEST_SAMPLES, MOST_SAMPLES)));
  samples[0] = size;
  return { samples, tail: 0 };
}

export function through(section: Section, input: Trace): Trace {
  const { origin, b0, b1, b2, a1, a2 } = section;
  let [s0, s1] = [0, 0];
  const samples = input.samples.map((x) => {
    const y = b0 * x + s0;
    s0 = origin * s0 + (b1 * x - a1 * y + s1);
    s1 = origin * s1 + (b2 * x - a2 * y);
    return y;
  });
  return { samples, tail: freeSize(section, s0, s1) + peakGainBound(section) * input.tail };
}

/** No input within the size of the impulse gives a larger output. */
export const peakOf = ({ samples, tail }: Trace): number =>
  samples.reduce((total, value) => total + Math.abs(value), tail);

/** For white noise spread evenly within the size of the impulse. The tail is left out. */
export const varianceOf = ({ samples }: Trace): number =>
  samples.reduce((total, value) => total + value * value, 0) / 3;
