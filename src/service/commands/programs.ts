import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { polynomialProblemSchema } from '../../certify/polynomial-problem.ts';
import { conicSettingsSchema } from '../../conic/settings.ts';
import { DESIGN_FILE_VERSION, type DesignFileOf } from '../../workflow/design-file.ts';
import { readDesignIn } from '../examples.ts';
import { queueRun } from '../running.ts';
import type { Workbench } from '../workbench.ts';
import { action, ofFile } from './command.ts';

const queuePolynomial = (workbench: Workbench, design: DesignFileOf<'polynomial'>): number =>
  queueRun(workbench, {
    kind: 'polynomial',
    key: 'polynomial',
    label: 'Minimize the polynomial',
    design: () => ({ design, parents: [] }),
  });

export const programCommands = {
  /** Queues `polynomial`, and returns the job. */
  minimizePolynomial: action(
    polynomialProblemSchema.extend({ timeLimit: z.number().positive().optional() }),
    (workbench, problem) =>
      queuePolynomial(workbench, { version: DESIGN_FILE_VERSION, kind: 'polynomial', ...problem }),
  ),

  /** The same for a design file among the project's files. */
  minimizePolynomialFile: action(ofFile, (workbench, { file }) => {
    const design = readDesignIn(workbench.project.files.read(file), file);
    if (design.kind === 'polynomial') return queuePolynomial(workbench, design);
    throw new InputError(
      `${file} is a design file of kind "${design.kind}": choose one of kind "polynomial".`,
    );
  }),

  /** Queues `check` on one of the project's files, which may be a run's `output`, and returns the job. */
  checkCertificate: action(ofFile, (workbench, certificate) => {
    const maker = workbench.project.runs.all().find(({ output }) => output === certificate.file);
    return queueRun(workbench, {
      kind: 'check',
      key: `check ${certificate.file}`,
      label: `Check ${certificate.file}`,
      design: () => ({
        design: { version: DESIGN_FILE_VERSION, kind: 'check', certificate },
        parents: maker ? [maker.id] : [],
      }),
    });
  }),

  /** Queues `sdp` on one of the project's files, and returns the job. */
  solveProgram: action(
    ofFile.extend({
      ...conicSettingsSchema.shape,
      duals: z.boolean().optional(),
      timeLimit: z.number().positive().optional(),
    }),
    (workbench, { file, ...settings }) =>
      queueRun(workbench, {
        kind: 'sdp',
        key: 'sdp',
        label: `Solve ${file}`,
        design: () => ({
          design: { version: DESIGN_FILE_VERSION, kind: 'sdp', problem: { file }, ...settings },
          parents: [],
        }),
      }),
  ),
};
