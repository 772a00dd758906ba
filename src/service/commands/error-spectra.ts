import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { errorSpectraFiles, errorSpectraSchema } from '../../workflow/error-spectra/settings.ts';
import { isOfKind } from '../../workflow/outcome.ts';
import { query } from './command.ts';

export const errorSpectraCommands = {
  /** Of a design's run, with the curves. A long record takes seconds, so the reader's thread does it. */
  errorSpectra: query(
    z.strictObject({ runId: z.int(), settings: errorSpectraSchema }),
    ({ project, reader }, { runId, settings }) => {
      const { design, result } = project.runs.get(runId);
      if (design.kind !== 'design' || !isOfKind(result, 'design'))
        throw new InputError(`Run ${runId} holds no controller.`);
      const { plants } = design;
      const files = new Set([...plants, ...errorSpectraFiles(settings)].map(({ file }) => file));
      return reader.run(
        'errorSpectra',
        { settings, plants, record: result },
        [...files].map((file) => project.files.contents(file)),
      );
    },
  ),
};
