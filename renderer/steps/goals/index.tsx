import { SlidersHorizontal } from 'lucide-react';
import type { WorkspaceInputs } from '../../../src/project/overview.ts';
import { gammaScale } from '../../../src/verify/gamma-scale.ts';
import { WithProblem } from '../../loop/gates.tsx';
import type { Step } from '../step.ts';
import { describeBandwidths } from './goal-edits.ts';
import { GoalsScreen } from './goals-screen.tsx';

function soundSign({ goals, objective, limits }: WorkspaceInputs): string {
  if (limits) return 'your limits are met';
  const { sound } = gammaScale([goals], null);
  return objective === 'h2' || sound === null ? 'the margins hold' : `γ stays near ${sound}`;
}

export const goalsStep: Step = {
  title: 'Goals',
  icon: SlidersHorizontal,
  Screen: () => <WithProblem show={GoalsScreen} />,
  guide({ project: { inputs, workspace } }) {
    if (!inputs)
      return {
        tone: 'neutral',
        status: 'Needs a model',
        advice: 'Goals are set once the plant has a model.',
      };
    const status = describeBandwidths(inputs.goals);
    if (workspace.controllerRun === null)
      return {
        tone: 'neutral',
        status,
        advice:
          'Choose how fast the loop should be and give your sample rate, then tune a controller.',
      };
    return {
      tone: 'success',
      status,
      advice: `Drag a slider and the controller is retuned as you go: raise the bandwidth for as long as ${soundSign(inputs)}.`,
    };
  },
};
