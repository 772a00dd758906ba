import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { fingerprint } from '../../project/lineage.ts';
import { overviewOf } from '../../project/overview.ts';
import type { Project } from '../../project/project.ts';
import type { StoredRun } from '../../project/runs.ts';
import type { Workspace } from '../../project/workspace.ts';
import { runArchive } from '../../workflow/archive.ts';
import { writeTogether } from '../../workflow/disk.ts';
import { numericGoals } from '../../workflow/numeric-goals.ts';
import { resultFiles, type RunResult } from '../../workflow/results.ts';
import { action, query } from './command.ts';

const ofRun = z.strictObject({ runId: z.int() });

function exportable({ id, result }: StoredRun): RunResult {
  if ('kind' in result && result.status === 'ok') return result;
  throw new InputError(`Run ${id} cannot be exported. ${result.message ?? ''}`);
}

/** Restoring a run must not turn a guessed sample rate into one that the user has confirmed. */
function isStillSuggested(project: Project, target: Workspace['target']): boolean {
  const { workspace, inputs } = overviewOf(project);
  return workspace.target === null && fingerprint(inputs?.target) === fingerprint(target);
}

/** The workspace as it was for a run: all of it for a design, one case for a fit. */
function settingsOf(project: Project, { id, design, result }: StoredRun): Partial<Workspace> {
  if (design.kind === 'design') {
    const { plants, fit, goals, structure, target, seed = 1, start } = design;
    return {
      ...{ structure, seed },
      goals: numericGoals(goals, 'discrete' in result ? result.goals : undefined),
      target: isStillSuggested(project, target) ? null : target,
      plants: plants.map((plant) => ({ fit, ...plant, confirmed: true })),
      locked: (start && 'pid' in start && start.locked) || [],
      ...('discrete' in result && { controllerRun: id }),
    };
  }
  if (design.kind !== 'fit') throw new InputError(`Run ${id} has no settings that the steps hold.`);
  const { plants } = project.workspace();
  const place = plants.findIndex(({ file }) => file === design.plant.file);
  return {
    plants: plants.toSpliced(place < 0 ? plants.length : place, 1, {
      ...design.plant,
      fit: design.fit,
      confirmed: true,
    }),
  };
}

export const historyCommands = {
  /** Runs never change, so the reply may be kept for as long as the project is open. */
  getRun: query(ofRun, ({ project }, { runId }) => project.runs.get(runId)),

  /** Brings back a run's data, settings and controller, as one edit. */
  restoreRun: action(ofRun, ({ project }, { runId }) =>
    project.editWorkspace(settingsOf(project, project.runs.get(runId)), {
      label: `Restore run ${runId}`,
    }),
  ),

  previewExport: query(ofRun, ({ project }, { runId }) =>
    resultFiles(exportable(project.runs.get(runId))),
  ),

  /**
   * Writes the same folder as `design --out`, and keeps a copy in the project. Unless `replace` is set, it
   * writes nothing where files are in the way, and returns their names.
   */
  saveExport: action(
    ofRun.extend({ folder: z.string().min(1), replace: z.boolean().default(false) }),
    ({ project }, { runId, replace, ...input }) => {
      const [run, folder] = [project.runs.get(runId), resolve(input.folder)];
      const archive = runArchive(run.design, exportable(run), (file) => project.files.read(file));
      const inTheWay = replace
        ? []
        : [...archive.keys()].filter((name) => existsSync(join(folder, name)));
      if (inTheWay.length > 0) return { folder, written: [], inTheWay };
      project.change(() => {
        // The project has the inputs already.
        project.exports.add(
          runId,
          folder,
          new Map([...archive].filter(([name]) => !name.startsWith('inputs/'))),
        );
        writeTogether(folder, archive);
      });
      return { folder, written: [...archive.keys()], inTheWay };
    },
  ),
};
