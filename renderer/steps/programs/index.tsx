import { Sigma } from 'lucide-react';
import type { Step } from '../step.ts';
import { ProgramsScreen } from './programs-screen.tsx';

export const programsStep: Step = {
  title: 'Programs',
  icon: Sigma,
  isAside: true,
  Screen: ProgramsScreen,
  guide: ({ jobs }) => ({
    ...(jobs.some(({ kind }) => kind === 'sdp' || kind === 'polynomial')
      ? { tone: 'busy', status: 'Working…' }
      : { tone: 'neutral', status: 'SDP, polynomial' }),
    advice: 'Solve a semidefinite or polynomial program of your own, or check a certificate.',
  }),
};
