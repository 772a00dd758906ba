import { ShieldCheck } from 'lucide-react';
import { WithDesign } from '../../loop/gates.tsx';
import { controllerObstacle } from '../controller-guidance.ts';
import type { Step } from '../step.ts';
import { missedMargins } from './margins.ts';
import { VerifyScreen } from './verify-screen.tsx';

export const verifyStep: Step = {
  title: 'Verify',
  icon: ShieldCheck,
  Screen: () => <WithDesign show={VerifyScreen} />,
  guide(situation) {
    const { design, project } = situation;
    const obstacle = controllerObstacle(situation);
    if (obstacle) return obstacle;
    if (!design)
      return { tone: 'neutral', status: 'Loading…', advice: 'The check is being loaded.' };
    const missed = missedMargins(design.result, project.workspace.requirements);
    return missed.length > 0
      ? {
          tone: 'warning',
          status: `${missed.length} missed`,
          advice:
            'The loop is stable but misses a margin: lower the bandwidth, add a notch, or change what you require.',
        }
      : {
          tone: 'success',
          status: 'All margins met',
          advice:
            'The sampled loop is stable and has every margin you require: go on to export it.',
        };
  },
};
