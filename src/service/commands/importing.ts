import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { prepareReaders } from '../../formats/read-data-file.ts';
import { fileStem } from '../../formats/variables/naming.ts';
import { generalizedPlantRefusal } from '../../project/cases.ts';
import { partCount, type Contents } from '../../project/contents.ts';
import type { Project } from '../../project/project.ts';
import { recordedCase } from '../../project/recordings.ts';
import type { Workspace, WorkspacePlant } from '../../project/workspace.ts';
import { LONGEST_PROJECT_NAME } from '../protocol.ts';
import type { FileUse } from '../reader/contents.ts';
import { plantAt } from '../running.ts';
import type { Workbench } from '../workbench.ts';
import { action, query } from './command.ts';
import { startProject } from './projects.ts';

/** `offset` counts the bytes that `sendPiece` has taken under the same `upload` name. */
const piece = z.strictObject({
  base64: z.string(),
  upload: z.string().max(100).default(''),
  offset: z.int().min(0).default(0),
});

/**
 * What a file is to the case at `place`. A `companion` was chosen together with that case's records: it joins
 * them if it holds records too, and is otherwise a case of its own.
 */
const targetSchema = z.strictObject({
  place: z.int().min(0),
  as: z.enum(['replacement', 'companion', 'records', 'controller']),
});
export type ImportTarget = z.output<typeof targetSchema>;

/** The case that the file makes or changes, and its place. */
function placed(
  project: Project,
  file: string,
  use: FileUse,
  target: ImportTarget | undefined,
): [number, WorkspacePlant] {
  if (use === 'generalized') throw new InputError(generalizedPlantRefusal(file));
  const count = project.workspace().plants.length;
  const own =
    use === 'records'
      ? recordedCase({ records: [{ file }] })
      : { file, confirmed: use === 'model' };
  if (!target || (target.as === 'companion' && use !== 'records')) return [count, own];
  const { place, as } = target;
  const plant = plantAt(project, place);
  const { recording } = plant;
  if (as === 'replacement') {
    // The next log of the same experiment has the same signals.
    return [
      place,
      recording && use === 'records' ? recordedCase({ ...recording, records: [{ file }] }) : own,
    ];
  }
  if (!recording)
    throw new InputError(`${plant.file} is not used as time records: switch it over first.`);
  if (as === 'controller') {
    if (use === 'records')
      throw new InputError(`${file} holds time records: give the controller as a model.`);
    return [place, { ...plant, recording: { ...recording, controller: { file } } }];
  }
  if (use === 'model') throw new InputError(`${file} is a model: give a file with time records.`);
  const records = [...recording.records.filter((other) => other.file !== file), { file }];
  return [place, { ...plant, recording: { ...recording, records } }];
}

function withGeneralized(
  { generalizedPlant: first, otherGeneralizedPlants: others }: Workspace,
  file: string,
  joins = false,
): Partial<Workspace> {
  if (!joins || !first) return { generalizedPlant: { file }, otherGeneralizedPlants: [] };
  if ([first, ...others].some((source) => source.file === file))
    throw new InputError(`${file} is one of the cases already: choose another file.`);
  return { otherGeneralizedPlants: [...others, { file }] };
}

/** A part at a time, so that other commands are heard meanwhile. Parts without a name are never seen. */
async function storeParts(workbench: Workbench, contents: Contents): Promise<void> {
  const { project } = workbench;
  for (let k = 0; k < partCount(contents); k++) {
    project.change(() => project.files.storePart(contents, k));
    await setImmediate();
    if (workbench.openProject !== project)
      throw new InputError(
        `The project was closed before ${contents.name} was saved: import it again.`,
      );
  }
}

async function takeFile(
  workbench: Workbench,
  contents: Contents,
  { target, gesture, joins }: { target?: ImportTarget; gesture?: string; joins?: boolean },
): Promise<number | null> {
  const { name } = contents;
  const use = await workbench.reader.run('use', { file: name }, [contents]);
  await prepareReaders(contents.part(0));
  const isGeneralized = use === 'generalized' && (target?.as ?? 'companion') === 'companion';
  // A file that does not suit its target is refused before any of it is stored.
  if (target && !isGeneralized) placed(workbench.project, name, use, target);
  const project =
    workbench.openProject ?? startProject(workbench, fileStem(name).slice(0, LONGEST_PROJECT_NAME));
  await storeParts(workbench, contents);
  return project.change(() => {
    const file = project.files.register(contents);
    const note = { label: `Import ${file}`, gesture };
    if (isGeneralized) {
      project.editWorkspace(withGeneralized(project.workspace(), file, joins), note);
      return null;
    }
    const [place, plant] = placed(project, file, use, target);
    project.editWorkspace({ plants: project.workspace().plants.toSpliced(place, 1, plant) }, note);
    return place;
  });
}

export const importingCommands = {
  /** All but the last piece of a large file. */
  sendPiece: query(piece, ({ uploads }, input) => void uploads.append(input)),

  /** Keeps a file that is no case of the plant, for the workspace to name. Returns its name in the project. */
  storeFile: action(
    piece.extend({ name: z.string().min(1).max(200) }),
    (workbench, { name, ...last }) =>
      workbench.uploads.finish(name, last, async (contents) => {
        const { project } = workbench;
        await storeParts(workbench, contents);
        return project.change(() => project.files.register(contents));
      }),
  ),

  /**
   * Takes a file, or its last piece, as a new case of the plant or for the `target`. With no project open,
   * one is named after it. Returns the case's place, or `null` for a generalized plant, which is no case.
   * A file that is refused changes nothing.
   */
  importFile: action(
    piece.extend({
      name: z.string().min(1).max(200),
      target: targetSchema.optional(),
      gesture: z.string().max(100).optional(),
      /** A generalized plant becomes a further case of the project's, instead of replacing it. */
      joins: z.boolean().optional(),
    }),
    (workbench, { name, target, gesture, joins, ...last }) =>
      workbench.uploads.finish(name, last, (contents) =>
        takeFile(workbench, contents, { target, gesture, joins }),
      ),
  ),
};
