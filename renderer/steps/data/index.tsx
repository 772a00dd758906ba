import { Table2 } from 'lucide-react';
import { counted } from '../../../src/base/phrases.ts';
import type { DataTool } from '../../state/navigation.ts';
import type { Guidance, Situation, Step } from '../step.ts';
import { caseName } from './cases-panel.tsx';
import { DataScreen } from './data-screen.tsx';

const toolAdvice: Record<DataTool, string> = {
  'model-editor': 'Type the model, and check its response as you go.',
  excitation:
    'Save a signal, add it to the plant’s input, and log it with the input and the output.',
};

function guideCases({ project: { plants, workspace }, jobs }: Situation): Guidance {
  if (plants.length === 0)
    return {
      tone: 'neutral',
      status: 'No file yet',
      advice: 'Import a response or time records of your plant, from actuator command to sensor.',
    };
  if (jobs.some(({ kind }) => kind === 'estimate'))
    return {
      tone: 'busy',
      status: 'Estimating…',
      advice: 'The response is being estimated from the records.',
    };
  if (plants.some(({ status }) => status === 'to-estimate'))
    return {
      tone: 'warning',
      status: 'To be estimated',
      advice: 'Choose the signals, check their plots and the sample rate, then estimate.',
    };
  if (plants.some(({ status }) => status === 'unreadable'))
    return {
      tone: 'warning',
      status: 'Needs a choice',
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
    status: plants.length > 1 ? counted(plants.length, 'case') : caseName(workspace.plants[0]),
    advice:
      'Go on to the model, or add files for other positions and loads: one controller will serve them all.',
  };
}

export const dataStep: Step = {
  title: 'Data',
  icon: Table2,
  Screen: DataScreen,
  guide: (situation) => ({
    ...guideCases(situation),
    ...(situation.tool && { advice: toolAdvice[situation.tool] }),
  }),
};
