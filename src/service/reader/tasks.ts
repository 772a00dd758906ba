// What the reader's thread does. It keeps each file that it was given, and the variables read from it.
import { InputError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import type { DataFile } from '../../formats/data-file.ts';
import { readInput } from '../../formats/input.ts';
import { readDataFile } from '../../formats/read-data-file.ts';
import type { ExciteSettings } from '../../identify/excite/settings.ts';
import { fingerprint } from '../../project/lineage.ts';
import type { Recording } from '../../project/workspace.ts';
import { runArchive } from '../../workflow/archive.ts';
import { DESIGN_FILE_VERSION, type DesignFileOf, type Source } from '../../workflow/design-file.ts';
import { errorSpectra } from '../../workflow/error-spectra/error-spectra.ts';
import type { ErrorSpectraSettings } from '../../workflow/error-spectra/settings.ts';
import { runExcite } from '../../workflow/excite.ts';
import { recordedLoop, type LoopRecord } from '../../workflow/loop-inputs.ts';
import type { DesignResult } from '../../workflow/results.ts';
import { withExport } from '../../workflow/run.ts';
import { contentsOf, useOf, type OpenFile } from './contents.ts';
import { previewExcitation } from './excitation.ts';
import { previewSignals } from './signals.ts';

export interface HeldFile {
  readonly bytes: Uint8Array;
  /** As it was last read. */
  parsed?: { readonly key: string; readonly data: DataFile };
}

export interface TaskContext extends Monitor {
  readonly held: (name: string) => HeldFile;
}

function opened({ file: name, table }: Source, context: TaskContext): OpenFile {
  const [held, key] = [context.held(name), fingerprint({ name, table })];
  return {
    name,
    bytes: held.bytes,
    data() {
      if (held.parsed?.key !== key)
        held.parsed = { key, data: readDataFile(held.bytes, name, table, context) };
      return held.parsed.data;
    },
  };
}

export const tasks = {
  use: (source: Source, context: TaskContext) => useOf(opened(source, context)),

  contents: (source: Source, context: TaskContext) => contentsOf(opened(source, context)),

  signals({ records, controller, ...settings }: Recording, context: TaskContext) {
    const files = records.map((source) => ({
      name: source.name ?? source.file,
      file: opened(source, context).data(),
    }));
    if (!controller) return previewSignals(files, settings);
    const input = readInput(context.held(controller.file).bytes, controller.file, controller.table);
    if (input.kind === 'model') return previewSignals(files, settings, input);
    throw new InputError(`${controller.file} is a ${input.kind}: give the controller as a model.`);
  },

  errorSpectra(
    input: { settings: ErrorSpectraSettings; plants: Source[]; record: LoopRecord },
    context: TaskContext,
  ) {
    const readFile = (name: string): Uint8Array => context.held(name).bytes;
    const loop = recordedLoop(input.record, (place) => {
      const { file, table } = input.plants[place];
      return readInput(readFile(file), file, table);
    });
    return errorSpectra(input.settings, loop, readFile);
  },

  excitation: (settings: ExciteSettings, context: TaskContext) =>
    previewExcitation(runExcite(settings, context)),

  /** The same folder as `design --out`, which is empty where the export is refused. */
  exportFolder(
    { design, result }: { design: DesignFileOf<'design'>; result: DesignResult },
    context: TaskContext,
  ) {
    const readFile = (name: string): Uint8Array => context.held(name).bytes;
    const checked = withExport(design, result, { readFile });
    const isRefused = checked.status !== 'ok';
    return {
      outcome: checked.export,
      archive: isRefused ? new Map<string, string>() : runArchive(design, checked, readFile),
    };
  },

  /** The same folder as `excite --out`. */
  excitationFolder: (settings: ExciteSettings, context: TaskContext) =>
    runArchive(
      { version: DESIGN_FILE_VERSION, kind: 'excite', ...settings },
      runExcite(settings, context),
      (name) => context.held(name).bytes,
    ),
};

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof tasks)[Name]>;
