// A run's files: shown, and saved with a copy in the project.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { exportSettingsSchema, type ExportSettings } from '../../export/settings.ts';
import type { WholeRun } from '../../project/runs.ts';
import { timeSettingsSchema } from '../../verify/time/settings.ts';
import { runArchive } from '../../workflow/archive.ts';
import { sourcesOf } from '../../workflow/design-sources.ts';
import { writeTogether } from '../../workflow/disk.ts';
import { errorSpectraSchema } from '../../workflow/error-spectra/settings.ts';
import { isAnswer } from '../../workflow/outcome.ts';
import type { RunResult } from '../../workflow/results.ts';
import type { TaskOutput } from '../reader/tasks.ts';
import type { Workbench } from '../workbench.ts';
import { action, ofRun, query } from './command.ts';
import { destination, saveTo } from './destination.ts';

/** What the report simulates and compares. */
const reportSchema = z.strictObject({ time: timeSettingsSchema, errorSpectra: errorSpectraSchema });
const MAX_ORIGIN_NAME = 150;
/** In characters. More would stall the window. */
const LONGEST_PREVIEW = 500_000;

function exportable({ id, result }: WholeRun): RunResult {
  if ('kind' in result && isAnswer(result)) return result;
  throw new InputError(
    `Run ${id} cannot be exported. ${('message' in result && result.message) || ''}`,
  );
}

/** In the reader's thread, since rechecking several axes takes a while. */
function exportOfDesign(
  { project, reader }: Workbench,
  run: WholeRun,
  settings: ExportSettings,
  report?: z.output<typeof reportSchema>,
): Promise<TaskOutput<'exportFolder'>> {
  const [{ design }, result] = [run, exportable(run)];
  if (design.kind !== 'design' || result.kind !== 'design')
    throw new InputError(`Run ${run.id} is no design, so it has no export targets.`);
  const { name } = project;
  const origin = `run ${run.id} of the project ${name.slice(0, MAX_ORIGIN_NAME)}`;
  const file = { ...design, ...report, export: { ...settings, origin } };
  const contents = sourcesOf(file).map((source) => project.files.contents(source.file));
  return reader.run('exportFolder', { design: file, result }, contents);
}

const isInput = (name: string): boolean => name.startsWith('inputs/');

const previewed = (
  archive: ReadonlyMap<string, string | Uint8Array>,
  longest = Infinity,
): { name: string; text: string | null }[] =>
  [...archive]
    .filter(([name]) => !isInput(name))
    .map(([name, contents]) => ({
      name,
      text: typeof contents === 'string' && contents.length <= longest ? contents : null,
    }));

export const exportCommands = {
  /** What saving a run writes, but for its inputs. A binary or very long file has no text. */
  previewRun: query(ofRun, ({ project }, { runId }) => {
    const { design, result } = project.runs.get(runId);
    return previewed(
      runArchive(design, result, (file) => project.files.read(file)),
      LONGEST_PREVIEW,
    );
  }),

  /** A design's export with these settings: its recheck, and its files. A binary one has no text. */
  checkExport: query(
    ofRun.extend({ settings: exportSettingsSchema, report: reportSchema.optional() }),
    async (workbench, { runId, settings, report }) => {
      const run = workbench.project.runs.get(runId);
      const { outcome, archive } = await exportOfDesign(workbench, run, settings, report);
      return { outcome, files: previewed(archive) };
    },
  ),

  /**
   * Writes the same folder as `design --out`, and keeps a copy in the project. Unless `replace` is set, it
   * writes nothing where files are in the way, and returns their names.
   */
  saveExport: action(
    ofRun.extend({
      ...destination,
      settings: exportSettingsSchema.optional(),
      report: reportSchema.optional(),
    }),
    async (workbench, { runId, settings, report, ...where }) => {
      const { project } = workbench;
      const run = project.runs.get(runId);
      const { outcome, archive } = settings
        ? await exportOfDesign(workbench, run, settings, report)
        : { archive: runArchive(run.design, exportable(run), (file) => project.files.read(file)) };
      if (outcome?.refusal) throw new InputError(outcome.refusal);
      if (workbench.project !== project)
        throw new InputError('The project was closed, so nothing was saved.');
      return saveTo(where, archive, (folder) =>
        project.change(() => {
          // The project has the inputs already.
          project.exports.add(
            runId,
            folder,
            new Map([...archive].filter(([name]) => !isInput(name))),
          );
          writeTogether(folder, archive);
        }),
      );
    },
  ),
};
