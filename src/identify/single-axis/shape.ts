import { accumulate, delayedIntegrators, product, weighted, type Spectrum } from '../lines.ts';
import type { Freedom } from '../problem.ts';
import { fractionsOf, orderOf, totalOrder, type Section } from '../sections.ts';

/**
 * All of a model but its numerator: G = e^(−s·delay) · numerator / (s^integrators · Π sections).
 * Given the shape, the numerator follows by linear least squares.
 */
export interface Shape {
  /** Negative for zeros at the origin, as in the acceleration of a suspended mass. */
  readonly integrators: number;
  readonly sections: readonly Section[];
  /** How many more poles the sections have than the numerator has zeros. It can be negative beside integrators. */
  readonly rollOff: number;
  /** In seconds. */
  readonly delay: number;
}

/** A shape with the coefficients of its basis. */
export interface Rational {
  readonly shape: Shape;
  readonly coefficients: Float64Array;
}

export const statesOf = ({ integrators, sections }: Shape): number =>
  Math.max(0, integrators) + totalOrder(sections);

/** The poles, zeros and gain that the data have to determine. */
export const unknownsOf = ({ sections, rollOff }: Shape): number =>
  2 * totalOrder(sections) - rollOff + 1;

/** A machine's integrators show at high frequency too, but not at half the sample rate. */
export const leastRollOff = ({ isWarped }: Freedom, integrators: number): number =>
  isWarped ? 0 - integrators : Math.max(0, -integrators);

/** Whether the numerator has a degree, and the model stays finite at high frequency. */
export const isProper = (freedom: Freedom, { integrators, sections, rollOff }: Shape): boolean =>
  rollOff >= leastRollOff(freedom, integrators) && rollOff <= totalOrder(sections);

/**
 * Writes the sections as a chain of low-passes times a sum of partial fractions. The chain, and
 * for an odd remainder the want of a constant term, give the roll-off exactly; a sum alone would
 * have to reach it by cancellation.
 */
export function layoutOf({ sections, rollOff }: Shape): {
  isInChain: boolean[];
  hasConstant: boolean;
} {
  let remaining = rollOff;
  const isInChain = sections.map((section) => {
    if (orderOf(section) > remaining) return false;
    remaining -= orderOf(section);
    return true;
  });
  return { isInChain, hasConstant: remaining <= 0 };
}

export interface Basis {
  /** The partial fractions of each section, unweighted. */
  readonly fractions: readonly Spectrum[][];
  /** Those outside the chain, then any constant and powers of s, each times weight, delay, integrators and chain. */
  readonly functions: readonly Spectrum[];
}

export function basisOf(shape: Shape, omega: Float64Array, weights?: Float64Array): Basis {
  const { isInChain, hasConstant } = layoutOf(shape);
  const fractions = shape.sections.map((section) => fractionsOf(section, omega));
  const rigid = delayedIntegrators(omega, shape.delay, shape.integrators);
  const common = weights ? weighted(rigid, weights) : rigid;
  fractions.forEach(([lowPass], i) => {
    if (isInChain[i]) product(common, lowPass, common);
  });
  const functions = fractions.flatMap((own, i) =>
    isInChain[i] ? [] : own.map((fraction) => product(common, fraction)),
  );
  if (hasConstant) functions.push(common);
  for (let power = 1; power <= -shape.rollOff; power++) {
    functions.push(product(common, delayedIntegrators(omega, 0, -power)));
  }
  return { fractions, functions };
}

export const combination = (functions: readonly Spectrum[], coefficients: Float64Array): Spectrum =>
  functions.reduce(
    (total, term, i) => accumulate(total, coefficients[i], term),
    new Float64Array(functions[0].length),
  );

export const responseOf = ({ shape, coefficients }: Rational, omega: Float64Array): Spectrum =>
  combination(basisOf(shape, omega).functions, coefficients);
