// The summary of a run of any kind.
import type { RunResult } from '../workflow/results.ts';
import { analysisSummary } from './analysis-summary.ts';
import { checkRows, designSummary, synthSummary } from './design-summary.ts';
import { estimateSummary, exciteSummary, fitSummary } from './identify-summaries.ts';
import { timeSummary } from './time-summary.ts';
import { certifySummary, checkSummary, polynomialSummary } from './certify-summary.ts';
import { compareSummary } from './compare-summary.ts';
import { errorSpectraSummary } from './error-spectra-summary.ts';
import { exportSummary } from './export-summary.ts';
import { marginSummary } from './margin-summary.ts';
import { optimalitySummary } from './optimality-summary.ts';
import { reduceSummary, sweepSummary } from './order-summaries.ts';
import { purifiedSummary } from './purified-summary.ts';
import { robustLqSummary, robustSdpSummary, robustSummary } from './robust-summaries.ts';
import { sdpSummary } from './sdp-summary.ts';
import { bullets, section } from './summary-rows.ts';

function headline(result: RunResult): string[] {
  switch (result.kind) {
    case 'design':
      return designSummary(result);
    case 'synth':
      return synthSummary(result);
    case 'fit':
      return fitSummary(result);
    case 'analyze':
      return analysisSummary(result);
    case 'estimate':
      return estimateSummary(result);
    case 'optimality':
      return optimalitySummary(result);
    case 'excite':
      return exciteSummary(result);
    case 'compare':
      return compareSummary(result);
    case 'sweep':
      return sweepSummary(result);
    case 'export':
      return exportSummary(result.export).slice(1);
    case 'certify':
      return certifySummary(result);
    case 'check':
      return checkSummary(result);
    case 'polynomial':
      return polynomialSummary(result);
    case 'robust':
      return robustSummary(result);
    case 'robust-sdp':
      return robustSdpSummary(result);
    case 'robust-lq':
      return robustLqSummary(result);
    case 'purified':
      return purifiedSummary(result);
    case 'sdp':
      return sdpSummary(result);
    case 'reduce':
      return reduceSummary(result);
    case 'verify':
      return [
        ...section('The sampled loop, on the worst case', checkRows(result.margins)),
        ...marginSummary(result.frequency),
        ...timeSummary(result.time),
      ];
  }
}

export const runSummary = (result: RunResult): string[] => [
  ...headline(result),
  ...errorSpectraSummary(result.kind === 'verify' ? result.errorSpectra : undefined),
  ...bullets('Remarks', 'remarks' in result ? result.remarks : []),
  ...bullets('Warnings', result.warnings),
];
