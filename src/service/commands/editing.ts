import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { ChoiceNeeded, readInput } from '../../formats/input.ts';
import { modelToJson } from '../../formats/model-json.ts';
import { prepareReaders } from '../../formats/read-data-file.ts';
import { previewTable, type TablePreview } from '../../formats/response-table.ts';
import { decodeText } from '../../formats/text.ts';
import { inputOf } from '../../project/overview.ts';
import { annotationSchema, workspaceChangeSchema } from '../../project/workspace.ts';
import { sourceSchema } from '../../workflow/design-file.ts';
import { action, query } from './command.ts';

const editNote = { label: z.string().min(1).max(200), gesture: z.string().max(100).optional() };
const PREVIEW_ROWS = 12;

/** Nothing for a file that is no table at all. */
function tableCells(bytes: Uint8Array, name: string): TablePreview | null {
  try {
    return previewTable(decodeText(bytes, name), name, PREVIEW_ROWS);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** Refuses a file that no choice of columns or units could make a plant of. Returns whether it is a model. */
function isModel(bytes: Uint8Array, name: string): boolean {
  let kind;
  try {
    ({ kind } = readInput(bytes, name));
  } catch (error) {
    if (!(error instanceof ChoiceNeeded)) throw error;
  }
  if (kind === 'plant')
    throw new InputError(
      `${name} is a generalized plant: use "loopwright synth" for it, or import a response or a model.`,
    );
  return kind === 'model';
}

export const editingCommands = {
  /** Adds a case of the plant, or replaces the one at `replaces`. Returns its place. */
  importFile: action(
    z.strictObject({
      name: z.string().min(1).max(200),
      base64: z.string().max(Math.ceil(limits.fileBytes / 3) * 4),
      replaces: z.int().min(0).optional(),
    }),
    async (workbench, { name, base64, replaces }) => {
      const bytes = Buffer.from(base64, 'base64');
      await prepareReaders(bytes);
      const { project } = workbench;
      const confirmed = isModel(bytes, name);
      return project.change(() => {
        const { plants } = project.workspace();
        const place = Math.min(replaces ?? Infinity, plants.length);
        const file = project.files.add(name, bytes);
        project.editWorkspace(
          { plants: plants.toSpliced(place, 1, { file, confirmed }) },
          { label: `Import ${file}` },
        );
        return place;
      });
    },
  ),

  /** A file of the project as it reads with the given options, with its first rows where it is a table. */
  readSource: query(sourceSchema, ({ project }, source) => {
    const input = inputOf(project, source);
    const read = 'kind' in input ? input : undefined;
    const table = read?.kind === 'response' ? read : undefined;
    return {
      problem: 'kind' in input ? null : input.message,
      cells: read && !table ? null : tableCells(project.files.read(source.file), source.file),
      layout: table?.layout ?? null,
      warnings: table?.warnings ?? [],
      response: table
        ? {
            ...table.response,
            frequencyHz: Array.from(table.response.frequencyHz),
            values: Array.from(table.response.values),
          }
        : null,
      model: read?.kind === 'model' ? modelToJson(read.model) : null,
    };
  }),

  /** Replaces the given fields of the workspace. */
  editWorkspace: action(
    z.strictObject({ changes: workspaceChangeSchema, ...editNote }),
    ({ project }, { changes, ...note }) => project.editWorkspace(changes, note),
  ),

  annotateRun: action(
    z.strictObject({ runId: z.int(), annotation: annotationSchema, ...editNote }),
    ({ project }, { runId, annotation, ...note }) => project.annotate(runId, annotation, note),
  ),

  undo: action(z.strictObject({}), ({ project }) =>
    project.change(() => project.documents.step('undo')),
  ),
  redo: action(z.strictObject({}), ({ project }) =>
    project.change(() => project.documents.step('redo')),
  ),
};
