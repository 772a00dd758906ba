// From the signal of an experiment, through its records, to a response.
import { z } from 'zod';
import { exciteSettingsSchema } from '../../identify/excite/settings.ts';
import { recordingFiles, recordingSchema } from '../../project/workspace.ts';
import { queueEstimate } from '../running.ts';
import { action, query } from './command.ts';
import { destination, saveTo } from './destination.ts';

export const recordCommands = {
  previewSignals: query(recordingSchema, ({ project, reader }, recording) =>
    reader.run(
      'signals',
      recording,
      recordingFiles(recording).map(({ file }) => project.files.contents(file)),
    ),
  ),

  /** Queues the estimate of a case's recording, and returns the job. Its response becomes the case's file. */
  estimate: action(z.strictObject({ plant: z.int().min(0) }), (workbench, { plant }) =>
    queueEstimate(workbench, plant),
  ),

  previewExcitation: query(exciteSettingsSchema, ({ reader }, settings) =>
    reader.run('excitation', settings),
  ),

  /** Writes the same folder as `excite --out`. */
  saveExcitation: query(
    z.strictObject({ settings: exciteSettingsSchema, ...destination }),
    async ({ reader }, { settings, ...where }) =>
      saveTo(where, await reader.run('excitationFolder', settings)),
  ),
};
