import { ChartSpline } from 'lucide-react';
import { largest } from '../../../src/base/numbers.ts';
import { formatPercent } from '../../ui/format.ts';
import type { Step } from '../step.ts';
import { ModelScreen } from './model-screen.tsx';

export const modelStep: Step = {
  title: 'Model',
  icon: ChartSpline,
  Screen: ModelScreen,
  guide({ project: { plants, inputs, runs } }) {
    if (plants.some(({ status }) => status === 'to-fit'))
      return {
        tone: 'busy',
        status: 'Fitting…',
        advice: 'A model is being fitted to the measurement.',
      };
    if (plants.some(({ status }) => status === 'unfitted'))
      return {
        tone: 'danger',
        status: 'No fit',
        advice: 'The fit gave no model: change its settings or the data, and try again.',
      };
    if (!inputs)
      return {
        tone: 'neutral',
        status: 'No model yet',
        advice: 'A model is fitted as soon as the data are confirmed.',
      };
    if (plants.some(({ isSketched }) => isSketched))
      return {
        tone: 'success',
        status: 'No fit needed',
        advice: 'Tuning is on the measured lines alone: go on to the goals.',
      };
    const errors = plants.flatMap(
      ({ fitRun }) => runs.find(({ id }) => id === fitRun)?.value ?? [],
    );
    if (errors.length === 0)
      return {
        tone: 'success',
        status: 'As given',
        advice: 'Your file is a model already, so there is nothing to fit: go on to the goals.',
      };
    return {
      tone: 'success',
      status: `${formatPercent(largest(errors))} error`,
      advice:
        'Check that the model follows the measurement around your bandwidth and at the resonances, then go on.',
    };
  },
};
