import { existsSync, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { Project } from '../../project/project.ts';
import { recordedCase } from '../../project/recordings.ts';
import type { Source } from '../../workflow/design-file.ts';
import { onDisk, portableName } from '../../workflow/disk.ts';
import { numericGoals } from '../../workflow/numeric-goals.ts';
import { examples, readExampleFile } from '../examples.ts';
import { isProjectName, LONGEST_PROJECT_NAME, PROJECT_EXTENSION } from '../protocol.ts';
import type { Workbench } from '../workbench.ts';
import { action, query } from './command.ts';

const nothing = z.strictObject({});
const path = z
  .string()
  .min(1)
  .regex(/^[^\0]*$/, 'must be a path');

const SUFFIX = `.${PROJECT_EXTENSION}`;

/** Starts a project in the projects folder, numbering its name if that is taken. */
export function startProject(workbench: Workbench, name: string): Project {
  const stem = portableName(name).replace(/^\./, '_');
  let target = join(workbench.projectsFolder, stem + SUFFIX);
  for (let copy = 2; existsSync(target); copy++)
    target = join(workbench.projectsFolder, `${stem} ${copy}${SUFFIX}`);
  workbench.switchTo(Project.create(target));
  return workbench.project;
}

export const projectCommands = {
  getState: query(nothing, (workbench) => workbench.state()),

  listExamples: query(nothing, () =>
    examples().map(({ id, title, design }) => ({
      id,
      title,
      description: design.description ?? '',
    })),
  ),

  newProject: action(
    z.strictObject({ name: z.string().trim().min(1).max(LONGEST_PROJECT_NAME) }),
    (workbench, { name }) => void startProject(workbench, name),
  ),

  /** Makes a new project of a bundled example, with its data confirmed or its signals chosen, and its goals set. */
  openExample: action(z.strictObject({ id: z.string() }), (workbench, { id }) => {
    const example = examples().find((other) => other.id === id);
    if (!example) throw new InputError(`There is no example "${id}".`);
    const { plants, fit, goals, structure, target, description = '' } = example.design;
    const project = startProject(workbench, example.title);
    project.change(() => {
      const stored = <Named extends Source>(source: Named): Named => ({
        ...source,
        file: project.files.add(source.file, readExampleFile(source.file)),
      });
      const { recording } = example;
      const imported = recording
        ? [
            recordedCase({
              ...recording,
              records: recording.records.map(stored),
              controller: recording.controller && stored(recording.controller),
            }),
          ]
        : plants.map((plant) => ({ fit, ...stored(plant), confirmed: true }));
      project.editWorkspace(
        { plants: imported, goals: numericGoals(goals), structure, target, notes: description },
        { label: 'Load the example' },
      );
    });
  }),

  /** A project that is refused leaves the open one open. */
  openProject: action(z.strictObject({ path }), async (workbench, input) => {
    if (workbench.openProject?.isAt(input.path)) return;
    const project = Project.open(input.path);
    await project.files.prepareReaders();
    workbench.switchTo(project);
  }),

  closeProject: action(nothing, (workbench) => workbench.switchTo(undefined)),

  /** Returns the copy's path. The original stays the open project. */
  saveCopy: action(
    z.strictObject({ path, replace: z.boolean().default(false) }),
    (workbench, input) => {
      const target = resolve(isProjectName(input.path) ? input.path : input.path + SUFFIX);
      // The user agreed to replace the name that they chose, not one that was completed here.
      if (existsSync(target) && !(input.replace && target === resolve(input.path)))
        throw new InputError(`${target} exists already: choose another name.`);
      workbench.project.copyTo(target);
      workbench.recent.remember(target);
      return target;
    },
  ),

  forgetRecent: action(z.strictObject({ path }), (workbench, input) =>
    workbench.recent.forget(input.path),
  ),

  /** A folder's folders and projects, for a browser, which has no dialog that gives a path. */
  listFolder: query(z.strictObject({ path: path.optional() }), (workbench, input) => {
    const folder = resolve(
      input.path ?? (existsSync(workbench.projectsFolder) ? workbench.projectsFolder : homedir()),
    );
    const entries = onDisk('list', folder, () => readdirSync(folder))
      .filter((name) => !name.startsWith('.') && existsSync(join(folder, name)))
      .sort((a, b) => a.localeCompare(b))
      .map((name) => ({
        name,
        path: join(folder, name),
        isFolder: statSync(join(folder, name)).isDirectory(),
      }));
    return {
      path: folder,
      parent: dirname(folder) === folder ? null : dirname(folder),
      folders: entries.filter((entry) => entry.isFolder),
      projects: entries.filter((entry) => !entry.isFolder && isProjectName(entry.name)),
    };
  }),
};
