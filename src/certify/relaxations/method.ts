import { triangle } from '../../sos/gram.ts';
import type { ConicOptions } from '../../conic/solve.ts';
import type { Domain } from '../../sos/domain.ts';
import { monomialCount, monomialsUpTo } from '../../sos/monomials.ts';
import type { Requirement, SosProgram, Squares } from '../../sos/program.ts';
import type { Condition, RelaxationSize } from '../../sos/size.ts';
import type { DualLoop, DualVariable } from './dual-loop.ts';

export interface Attempt {
  readonly loop: DualLoop;
  readonly domain: Domain;
  /** Of the dual variable in the parameters. */
  readonly degree: number;
  readonly margin: number;
  /** At or above the optimum, and of its size. */
  readonly gamma: number;
  readonly solver: ConicOptions;
}

/** A dual variable that is feasible for every controller in the region. */
export interface FeasibleDual extends DualVariable {
  readonly positive: Squares;
  readonly dissipation: Squares;
}

export interface Relaxation {
  readonly degrees: readonly number[];
  readonly size: (loop: DualLoop, domain: Domain, degree: number) => RelaxationSize;
  readonly solve: (attempt: Attempt) => FeasibleDual | undefined;
}

/** The sizes and degrees that a dual variable of this degree leads to. */
export function dualShape(
  { next, state, output, delta, isDiscrete, isH2 }: DualLoop,
  variables: number,
  degree: number,
): { conditions: Condition[]; entries: number; spread: number } {
  const n = next.rows;
  const rise =
    isDiscrete || isH2 ? 2 * Math.max(next.degree, state.degree) : next.degree + state.degree;
  return {
    conditions: [
      { size: isH2 ? 1 : next.columns, degree, isUnknown: true },
      { size: n, degree: degree + rise },
      { size: 1, degree: degree + 2 * Math.max(output.degree, delta.degree) },
    ],
    entries: triangle(isH2 ? n : next.columns) * monomialCount(variables, degree),
    spread: (isDiscrete ? triangle(n) : n) * next.terms.length,
  };
}

export function unknownDual(
  program: SosProgram,
  { loop, degree, margin }: Attempt,
): DualVariable & { positive: Requirement } {
  const positive = program.positiveUnknown(loop.isH2 ? 1 : loop.next.columns, degree, margin);
  if (!loop.isH2) return { Z: positive.value, positive };
  const Z = program.symmetric(loop.next.rows, monomialsUpTo(program.domain.variables, degree));
  return { Z, noise: positive.value, positive };
}
