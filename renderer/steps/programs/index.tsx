import { Sigma } from 'lucide-react';
import type { Step } from '../step.ts';
import { ProgramsScreen } from './programs-screen.tsx';

export const programsStep: Step = {
  title: 'Programs',
  icon: Sigma,
  isAside: true,
  Screen: ProgramsScreen,
  guide: ({ jobs }) => ({
    ...(jobs.some(({ kind }) => kind === 'sdp')
      ? { tone: 'busy', status: 'Working…' }
      : { tone: 'neutral', status: 'Semidefinite' }),
    advice: 'Solve a semidefinite program of your own, from a file in the sparse SDPA format.',
  }),
};
