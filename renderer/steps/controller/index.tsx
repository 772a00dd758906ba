import { Cpu } from 'lucide-react';
import { costName } from '../../loop/cost.ts';
import { WithProblem } from '../../loop/gates.tsx';
import { currentRun } from '../../loop/standing.ts';
import { isTuning } from '../../state/app-state.ts';
import { formatGamma } from '../../ui/format.ts';
import { controllerObstacle } from '../controller-guidance.ts';
import type { Step } from '../step.ts';
import { ControllerScreen } from './controller-screen.tsx';

export const controllerStep: Step = {
  title: 'Controller',
  icon: Cpu,
  Screen: () => <WithProblem show={ControllerScreen} />,
  guide(situation) {
    const run = currentRun(situation.project);
    if (isTuning(situation.jobs))
      return {
        tone: 'busy',
        status: 'Tuning…',
        advice:
          'The cost falls toward the best that any controller can do; stop at any time to keep the best so far.',
      };
    if (!run)
      return {
        tone: 'neutral',
        status: 'Not tuned yet',
        advice: 'Choose what your drive can run, then tune: a PID with a notch suits most axes.',
      };
    return (
      controllerObstacle(situation) ?? {
        tone: 'success',
        status: `${costName(run.design?.objective)} = ${formatGamma(run.value)}`,
        advice:
          'If the cost is close to the best possible, go on; if not, add a notch or raise the order.',
      }
    );
  },
};
