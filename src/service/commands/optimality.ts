import { InputError } from '../../base/errors.ts';
import { DESIGN_FILE_VERSION } from '../../workflow/design-file.ts';
import { isOfKind } from '../../workflow/outcome.ts';
import { queueRun } from '../running.ts';
import { asFile } from './as-file.ts';
import { action, ofRun } from './command.ts';

export const optimalityCommands = {
  /** Queues `optimality` for a synthesis's controller on its first plant, and returns the job. */
  testOptimality: action(ofRun, (workbench, { runId }) => {
    const { project } = workbench;
    const { design, result } = project.runs.brief(runId);
    if (design.kind !== 'synth' || !isOfKind(result, 'synth'))
      throw new InputError(`Run ${runId} holds no controller for a generalized plant.`);
    const files = {
      plant: design.plant,
      controller: asFile(project, `run ${runId} result.json`, result),
    };
    return queueRun(workbench, {
      kind: 'optimality',
      key: 'optimality',
      label: 'Test local optimality',
      design: () => ({
        design: { version: DESIGN_FILE_VERSION, kind: 'optimality', ...files },
        parents: [runId],
      }),
    });
  }),
};
