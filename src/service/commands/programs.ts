import { z } from 'zod';
import { DESIGN_FILE_VERSION } from '../../workflow/design-file.ts';
import { queueRun } from '../running.ts';
import { action } from './command.ts';

export const programCommands = {
  /** Queues `sdp` on one of the project's files, and returns the job. */
  solveProgram: action(z.strictObject({ file: z.string().min(1) }), (workbench, problem) =>
    queueRun(workbench, {
      kind: 'sdp',
      key: 'sdp',
      label: `Solve ${problem.file}`,
      design: () => ({
        design: { version: DESIGN_FILE_VERSION, kind: 'sdp', problem },
        parents: [],
      }),
    }),
  ),
};
