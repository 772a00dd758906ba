// The controller as C99, without allocation, library calls or writable globals.
import type { DiscreteSystem } from '../../lti/state-space.ts';
import { aboutController } from '../about.ts';
import { blockComment } from '../c-text.ts';
import { exportJob } from '../job.ts';
import { systemOfSections } from '../rounded.ts';
import type { Built, ExportedFile, ExportJob, Target } from '../target.ts';
import { dialectOf } from './dialect.ts';
import { header } from './header.ts';
import { selfTest } from './self-test.ts';
import { source } from './source.ts';

const FILE_NAMES = ['controller.h', 'controller.c', 'controller_self_test.c'];

function build(job: ExportJob): Omit<Built, 'files'> & { files: ExportedFile[] } {
  const dialect = dialectOf(job);
  const arithmetic = job.precision === 'float' ? 'single precision' : 'double precision';
  const implementation = { arithmetic, operations: dialect.operations };
  const about = blockComment(aboutController(job, implementation));
  const texts = [header(dialect, arithmetic), source(dialect, about), selfTest(dialect, about)];
  return {
    ...implementation,
    rounded: systemOfSections(dialect.held),
    files: FILE_NAMES.map((name, k) => ({ name, text: texts[k] })),
  };
}

export const cTarget: Target = { fileNames: FILE_NAMES, build };

/**
 * Writes `controller.h` and `controller.c`. Every coefficient reads back as the same double, and the
 * sections' response is first compared with the controller's: a difference is a `NumericalError`.
 * Notes may be any text; they go into the comments.
 */
export const exportC = (
  discrete: DiscreteSystem,
  { notes = [] }: { notes?: readonly string[] } = {},
): ExportedFile[] => build(exportJob({ discrete, notes })).files.slice(0, 2);
