import { FileCode } from 'lucide-react';
import { WithDesign } from '../../loop/gates.tsx';
import { controllerObstacle } from '../controller-guidance.ts';
import type { Step } from '../step.ts';
import { ExportScreen } from './export-screen.tsx';
import { designExports } from './saved.ts';

export const exportStep: Step = {
  title: 'Export',
  icon: FileCode,
  Screen: () => <WithDesign show={ExportScreen} />,
  guide(situation) {
    const [{ workspace }, exports] = [situation.project, designExports(situation.project)];
    const obstacle = controllerObstacle(situation);
    if (obstacle) return obstacle;
    if (workspace.target === null)
      return {
        tone: 'warning',
        status: 'Confirm the rate',
        advice:
          'The sample rate is still a guess: confirm it or type your own, then save the files.',
      };
    return exports.some(({ stale }) => !stale)
      ? {
          tone: 'success',
          status: 'Saved',
          advice:
            'Add controller.c to your firmware, and call controller_step once per sample with the error r − y.',
        }
      : {
          tone: 'neutral',
          status: exports.length > 0 ? 'Changed since saved' : 'Not saved yet',
          advice:
            'Check the sample rate against your real-time loop, then save the C code and its coefficients.',
        };
  },
};
