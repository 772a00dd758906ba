import { shownUpperBound } from '../../../src/certify/claims.ts';
import { shownBound } from '../../../src/certify/meaning.ts';
import type { RunSummary } from '../../../src/project/overview.ts';
import type { JobSummary } from '../../../src/service/events.ts';
import { formatDb } from '../../ui/format.ts';
import { typedKinds } from './form/form.ts';

const gainNames = { sensitivity: '|S|', complementary: '|T|', gamma: 'γ' };

export const studyJob = (jobs: readonly JobSummary[]): JobSummary | undefined =>
  jobs.find(({ kind }) => [...typedKinds, 'verify', 'export'].includes(kind));

/** A run's figure in a few words, rounded to the safe side. */
export function uncertainResult({ kind, uncertain }: RunSummary, value: number): string {
  if (kind === 'verify') return `Peak of S ${formatDb(value)}`;
  if (kind === 'export') return 'Rechecked';
  const bound = `≤ ${shownUpperBound(value)}`;
  if (kind !== 'robust') return `${kind === 'purified' ? 'Gain' : 'Cost'} ${bound}`;
  const { study, question, transfer = 'sensitivity' } = uncertain ?? {};
  if (question === 'range') return `Stable to ${shownBound(value)} ×`;
  if (question === 'stability') return 'Proven stable';
  return `${study === 'loop' ? gainNames[transfer] : 'Gain'} ${bound}`;
}
