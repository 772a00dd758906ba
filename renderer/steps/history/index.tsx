import { History } from 'lucide-react';
import { counted } from '../../../src/base/phrases.ts';
import type { Step } from '../step.ts';
import { HistoryScreen } from './history-screen.tsx';

export const historyStep: Step = {
  title: 'History',
  icon: History,
  Screen: HistoryScreen,
  guide: ({ project: { runs } }) => ({
    tone: 'neutral',
    status: runs.length > 0 ? counted(runs.length, 'run') : 'No runs yet',
    advice:
      'Every run is kept: name the good ones, tick a few to compare them, and restore the one you want.',
  }),
};
