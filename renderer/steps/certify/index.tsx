import { BadgeCheck } from 'lucide-react';
import { shownBound } from '../../../src/certify/meaning.ts';
import { costName } from '../../loop/cost.ts';
import { outcomes } from '../../loop/standing.ts';
import type { Step } from '../step.ts';
import { CertifyScreen } from './certify-screen.tsx';
import { changeSince } from './subjects.ts';

const advice =
  'Prove how good any controller of this structure can be within the ranges that you choose.';

export const certifyStep: Step = {
  title: 'Certify',
  icon: BadgeCheck,
  Screen: CertifyScreen,
  guide({ project, jobs }) {
    if (jobs.some(({ kind }) => kind === 'certify'))
      return { tone: 'busy', status: 'Proving…', advice };
    const run = project.runs.findLast(({ certified }) => certified);
    if (!run) return { tone: 'neutral', status: 'Optional', advice };
    if (changeSince(project, run)) return { tone: 'warning', status: 'Out of date', advice };
    if (run.status !== 'ok' || run.value === null)
      return { tone: outcomes[run.status].tone, status: outcomes[run.status].label, advice };
    const status = `${costName(run.certified?.objective)} ≥ ${shownBound(run.value, 4)}`;
    return { tone: 'success', status, advice };
  },
};
