import type { ProjectOverview } from '../../../src/project/overview.ts';

/** The saved files of a study, a program or a certificate are no export of a controller. */
export const designExports = ({ exports, runs }: ProjectOverview): ProjectOverview['exports'] =>
  exports.filter(({ runId }) => runs.some(({ id, kind }) => id === runId && kind === 'design'));
