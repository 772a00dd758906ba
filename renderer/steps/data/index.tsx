import { Table2 } from 'lucide-react';
import { counted } from '../../../src/base/numbers.ts';
import type { Step } from '../step.ts';
import { DataScreen } from './data-screen.tsx';

export const dataStep: Step = {
  title: 'Data',
  icon: Table2,
  Screen: DataScreen,
  guide({ project: { plants, workspace } }) {
    if (plants.length === 0)
      return {
        tone: 'neutral',
        status: 'No file yet',
        advice: 'Import the frequency response of your plant, from actuator command to sensor.',
      };
    if (plants.some(({ status }) => status === 'unreadable'))
      return {
        tone: 'danger',
        status: 'Cannot be read',
        advice: 'Say how the file is to be read, or replace it.',
      };
    if (plants.some(({ status }) => status === 'unconfirmed'))
      return {
        tone: 'warning',
        status: 'To be confirmed',
        advice:
          'Check that the plot looks like your plant and that the units are right, then confirm.',
      };
    return {
      tone: 'success',
      status: plants.length > 1 ? counted(plants.length, 'case') : workspace.plants[0].file,
      advice:
        'Go on to the model, or add files for other positions and loads: one controller will serve them all.',
    };
  },
};
