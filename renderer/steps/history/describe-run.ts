import { shownBound } from '../../../src/certify/meaning.ts';
import type { RunSummary } from '../../../src/project/overview.ts';
import { costName } from '../../loop/cost.ts';
import { describeStructure } from '../../loop/standing.ts';
import { formatGamma, formatNumber, formatPercent } from '../../ui/format.ts';
import { describeBandwidths } from '../goals/goal-edits.ts';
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

export const runSettings = ({ design, study, certified, files }: RunSummary): string =>
  design
    ? `${describeStructure(design.structure)} · ${describeBandwidths(design.goals)}`
    : study
      ? studySettings(study)
      : certified?.varied.length
        ? `${certified.varied.join(', ')} · around run ${certified.subjectRun}`
        : files.join(', ');

export function runResult({ kind, study, value, design, certified }: RunSummary): string {
  if (value === null) return '–';
  if (study) return studyResult(study, value);
  if (certified) return `${costName(certified.objective)} ≥ ${shownBound(value, 4)}`;
  if (kind === 'check' || kind === 'polynomial') return `≥ ${shownBound(value)}`;
  if (kind === 'sdp') return formatNumber(value);
  if (kind === 'estimate') return `Coherence ${value.toFixed(2)}`;
  return kind === 'fit'
    ? `${formatPercent(value)} error`
    : `${costName(design?.objective)} ${formatGamma(value)}`;
}

export const matches = (run: RunSummary, words: string): boolean =>
  `${run.id} ${runTitle(run)} ${runSettings(run)} ${run.note}`
    .toLowerCase()
    .includes(words.trim().toLowerCase());
