import { Blocks } from 'lucide-react';
import { isStudying } from '../../studies/studies.ts';
import type { Step } from '../step.ts';
import { SynthesisScreen } from './synthesis-screen.tsx';

export const synthesisStep: Step = {
  title: 'Synthesis',
  icon: Blocks,
  isAside: true,
  Screen: SynthesisScreen,
  guide: ({ project, jobs }) => ({
    ...(isStudying(jobs, 'synthesis')
      ? { tone: 'busy', status: 'Working…' }
      : {
          tone: 'neutral',
          status: project.workspace.generalizedPlant?.file ?? 'Generalized plant',
        }),
    advice:
      'For a generalized plant that holds your own weights: find u = K·y with the lowest norm from w to z.',
  }),
};
