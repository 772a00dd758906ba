// What the files of the C target share: the coefficients as they will be held, and how they are written.
import { cLiteral } from '../c-text.ts';
import { operationsOf, realize, sectionCount, type Realization } from '../realization.ts';
import { withRoundedCoefficients } from '../rounded.ts';
import type { Section } from '../sections.ts';
import { COMPENSATING_ADDITIONS, floatLiteral, toFloat } from '../single-precision.ts';
import type { ExportJob, Operations } from '../target.ts';

export interface Dialect {
  readonly job: ExportJob;
  readonly exact: Realization;
  readonly held: Realization;
  /** The name of the type. */
  readonly real: string;
  readonly literal: (value: number) => string;
  /** Whether these states carry what rounding took off their last sum. */
  readonly compensates: { readonly sections: boolean; readonly shared: boolean };
  readonly operations: Operations;
}

/** A state whose pole is this near z = 1 would stall up to 100 roundings short of its value. */
const SLOW_POLE = 0.01;

/** In the delta form a₁ is the sum of the poles' distances from z = 1, and a₂ their product. */
const isSlow = ({ origin, a1, a2 }: Section): boolean =>
  origin === 1 && (a1 < SLOW_POLE || (a2 !== 0 && a2 / a1 < SLOW_POLE));

export function dialectOf(job: ExportJob): Dialect {
  const exact = realize(job.discrete);
  const isFloat = job.precision === 'float';
  const held = isFloat ? withRoundedCoefficients(exact, toFloat) : exact;
  const compensates = {
    sections: isFloat && held.cascades.some(({ sections }) => sections.some(isSlow)),
    shared: isFloat && held.shared.A.rows > 0,
  };
  const compensated =
    (compensates.sections ? 2 * sectionCount(held.cascades) : 0) +
    (compensates.shared ? held.shared.A.rows : 0);
  const { multiplications, additions } = operationsOf(held);
  return {
    ...{ job, exact, held, compensates },
    real: `${job.prefix}_real`,
    literal: isFloat ? floatLiteral : cLiteral,
    operations: { multiplications, additions: additions + COMPENSATING_ADDITIONS * compensated },
  };
}
