// The `robust-sdp` kind of design file.
import type { Monitor } from '../../base/monitor.ts';
import type { Certificate, Region } from '../../certify/checker/certificate.ts';
import { unscaledPoint } from '../../sos/domain.ts';
import type { RobustMethod } from '../../uncertain/model/settings.ts';
import { solveRobustSdp, type RobustOptimum } from '../../uncertain/sdp/index.ts';
import type { RobustSdp } from '../../uncertain/sdp/settings.ts';
import { sealed } from '../certify/certificate-file.ts';

export interface RobustSdpResult {
  readonly kind: 'robust-sdp';
  readonly status: 'ok' | 'not-proven';
  readonly message: string | null;
  /** The cost of values that are proven to meet the constraints. */
  readonly value: number | null;
  readonly unknowns: { readonly name: string; readonly value: number }[];
  /** The optimum at the worst points that a search found, which no solution can beat; and the tightest of them. */
  readonly found: { readonly value: number; readonly point: number[] };
  readonly region: Region;
  readonly method: RobustMethod;
  readonly rungs: RobustOptimum['rungs'];
  readonly certificate: Certificate | null;
  readonly remarks: string[];
  readonly warnings: string[];
}

export function runRobustSdp(problem: RobustSdp, monitor: Monitor): RobustSdpResult {
  const { set, found, proof, rungs } = solveRobustSdp(problem, monitor);
  return {
    kind: 'robust-sdp',
    status: proof ? 'ok' : 'not-proven',
    message: proof
      ? null
      : 'No values were proven to meet the constraints strictly: raise "degree", or narrow the ranges.',
    value: proof?.upperBound ?? null,
    unknowns:
      proof?.evidence.values.map((value, k) => ({ name: problem.unknowns[k], value })) ?? [],
    found: { value: found.value, point: unscaledPoint(set.region.parameters, found.point) },
    region: set.region,
    method: problem.method ?? 'direct',
    rungs,
    certificate: proof ? sealed(proof) : null,
    remarks: [],
    warnings: [],
  };
}
