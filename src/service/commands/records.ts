// From the signal of an experiment, through its records, to a response.
import { resolve } from 'node:path';
import { z } from 'zod';
import { exciteSettingsSchema } from '../../identify/excite/settings.ts';
import { recordingFiles, recordingSchema } from '../../project/workspace.ts';
import { writeTogether } from '../../workflow/disk.ts';
import { queueEstimate } from '../running.ts';
import { action, query } from './command.ts';
import { destination, namesInTheWay } from './destination.ts';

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
    async ({ reader }, { settings, replace, ...input }) => {
      const [archive, folder] = [
        await reader.run('excitationFolder', settings),
        resolve(input.folder),
      ];
      const inTheWay = replace ? [] : namesInTheWay(folder, archive);
      if (inTheWay.length > 0) return { folder, written: [], inTheWay };
      writeTogether(folder, archive);
      return { folder, written: [...archive.keys()], inTheWay };
    },
  ),
};
