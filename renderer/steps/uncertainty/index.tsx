import { Dices } from 'lucide-react';
import { outcomes } from '../../loop/standing.ts';
import type { Step } from '../step.ts';
import { studyJob, uncertainResult } from './describe.ts';
import { isOutdated } from './loop-screen.tsx';
import { UncertaintyScreen } from './uncertainty-screen.tsx';

const advice =
  'Prove the loop stable while its mass and modes vary, or analyze and design for an uncertain model of your own.';

export const uncertaintyStep: Step = {
  title: 'Uncertainty',
  icon: Dices,
  isAside: true,
  Screen: UncertaintyScreen,
  guide({ project, jobs }) {
    if (studyJob(jobs)) return { tone: 'busy', status: 'Working…', advice };
    const run = project.runs.findLast(({ uncertain }) => uncertain);
    if (!run) return { tone: 'neutral', status: 'Robust studies', advice };
    if (isOutdated(project, run)) return { tone: 'warning', status: 'Out of date', advice };
    const { tone, label } = outcomes[run.status];
    const status =
      run.status === 'ok' && run.value !== null ? uncertainResult(run, run.value) : label;
    // A law's loop can be stable and have no margins to speak of.
    return {
      tone: tone === 'success' && run.uncertain?.study === 'purified' ? 'neutral' : tone,
      status,
      advice,
    };
  },
};
