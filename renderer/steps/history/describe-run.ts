import { shownUpperBound } from '../../../src/certify/claims.ts';
import { shownBound } from '../../../src/certify/meaning.ts';
import type { RunSummary } from '../../../src/project/overview.ts';
import { costName } from '../../loop/cost.ts';
import { describeStructure } from '../../loop/standing.ts';
import { formatGamma, formatNumber, formatPercent } from '../../ui/format.ts';
import { describeBandwidths } from '../goals/goal-edits.ts';
import { uncertainResult } from '../uncertainty/describe.ts';
import { studyResult, studySettings } from './describe-study.ts';

const searches: Partial<Record<string, string>> = { global: 'Tuned', none: 'Checked as given' };
const kinds: Partial<Record<RunSummary['kind'], string>> = {
  fit: 'Model fit',
  estimate: 'Estimate',
  sweep: 'Order sweep',
  synth: 'Synthesis',
  compare: 'Comparison',
  reduce: 'Reduction',
  sdp: 'Semidefinite program',
  certify: 'Certificate',
  check: 'Certificate check',
  polynomial: 'Polynomial program',
  robust: 'Robust analysis',
  'robust-sdp': 'Robust SDP',
  'robust-lq': 'Robust LQ',
  purified: 'Purified output',
  verify: 'Verification',
  export: 'Export',
  analyze: 'Analysis',
  excite: 'Excitation',
  optimality: 'Optimality test',
};
const WITH_CONTROLLER: readonly RunSummary['status'][] = [
  'ok',
  'unstable',
  'unverified',
  'goals-not-met',
];

export const hasController = ({ kind, status }: RunSummary): boolean =>
  kind === 'design' && WITH_CONTROLLER.includes(status);

export const runTitle = ({ name, design, kind }: RunSummary): string =>
  name || (design ? (searches[design.search] ?? 'Retuned') : (kinds[kind] ?? kind));

export const runSettings = ({ design, study, certified, uncertain, files }: RunSummary): string =>
  design
    ? `${describeStructure(design.structure)} · ${describeBandwidths(design.goals)}`
    : study
      ? studySettings(study)
      : certified?.varied.length
        ? `${certified.varied.join(', ')} · around run ${certified.subjectRun}`
        : (uncertain?.settings ?? files.join(', '));

export function runResult(run: RunSummary): string {
  const { kind, study, value, design, certified, uncertain } = run;
  if (value === null) return '–';
  if (uncertain || kind === 'verify' || kind === 'export') return uncertainResult(run, value);
  if (study) return studyResult(study, value);
  if (certified) return `${costName(certified.objective)} ≥ ${shownBound(value, 4)}`;
  if (run.claim?.startsWith('robust')) return `≤ ${shownUpperBound(value)}`;
  if (kind === 'check' || kind === 'polynomial' || kind === 'certify')
    return `≥ ${shownBound(value)}`;
  if (kind === 'analyze') return `H∞ norm ${formatNumber(value)}`;
  if (kind === 'optimality') return `γ may fall ${formatPercent(value)}`;
  if (kind === 'estimate') return `Coherence ${value.toFixed(2)}`;
  if (kind === 'fit') return `${formatPercent(value)} error`;
  return design ? `${costName(design.objective)} ${formatGamma(value)}` : formatNumber(value);
}

export const matches = (run: RunSummary, words: string): boolean =>
  `${run.id} ${runTitle(run)} ${runSettings(run)} ${run.note}`
    .toLowerCase()
    .includes(words.trim().toLowerCase());
