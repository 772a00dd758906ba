// The `polynomial` kind of design file.
import type { Monitor } from '../../base/monitor.ts';
import type { Certificate, Region } from '../../certify/checker/certificate.ts';
import { minimizePolynomial, type Minimizer } from '../../certify/polynomial-minimum.ts';
import type { DesignFileOf } from '../design-file.ts';
import { sealed } from './certificate-file.ts';

export interface PolynomialResult {
  readonly kind: 'polynomial';
  readonly status: 'ok' | 'not-proven';
  readonly message: string | null;
  /** Both are the proven lower bound. */
  readonly value: number | null;
  readonly lowerBound: number | null;
  readonly degree: number;
  readonly region: Region;
  /** The first minimizer, in the order of the variables. */
  readonly minimizer: number[] | null;
  readonly minimizers: Minimizer[];
  readonly certificate: Certificate | null;
  readonly remarks: string[];
  readonly warnings: string[];
}

const NOT_EXACT =
  'No point was found that reaches the bound, so the minimum may be higher: raise "degree", or narrow the ranges.';

export function runPolynomial(
  file: DesignFileOf<'polynomial'>,
  monitor: Monitor,
): PolynomialResult {
  const { proof, ...found } = minimizePolynomial(file, monitor);
  const lowerBound = proof?.lowerBound ?? null;
  return {
    kind: 'polynomial',
    status: proof ? 'ok' : 'not-proven',
    message: proof ? null : 'No lower bound was proven: raise "degree", or narrow the ranges.',
    ...{ value: lowerBound, lowerBound, ...found },
    minimizer: found.minimizers.at(0)?.point ?? null,
    certificate: proof ? sealed(proof) : null,
    remarks: proof && found.minimizers.length === 0 ? [NOT_EXACT] : [],
    warnings: [],
  };
}
