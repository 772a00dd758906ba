import { parse, resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import { validated } from '../formats/json.ts';
import { spectrumFiles } from '../workflow/spectra/settings.ts';
import { isSameFile } from '../workflow/disk.ts';
import { errorSpectraFiles } from '../workflow/error-spectra/settings.ts';
import { Documents, type EditNote } from './documents.ts';
import { Exports } from './exports.ts';
import { Files } from './files.ts';
import { createProjectFile, openProjectFile, writeAside } from './open.ts';
import { Runs } from './runs.ts';
import { inDatabase, type Database } from './sqlite.ts';
import {
  annotationSchema,
  emptyWorkspace,
  filesOf,
  workspaceChangeSchema,
  type Annotation,
  type Workspace,
} from './workspace.ts';

const WORKSPACE = 'workspace';

/** One open project. Every change goes through `change`, and is on the disk when that returns. */
export class Project {
  readonly path: string;
  readonly files: Files;
  readonly runs: Runs;
  readonly exports: Exports;
  readonly documents: Documents;
  readonly #database: Database;

  private constructor(path: string, database: Database) {
    this.path = path;
    this.#database = database;
    this.files = new Files(database);
    this.runs = new Runs(database, this.files);
    this.exports = new Exports(database);
    this.documents = new Documents(database);
  }

  /** A process must not open the same project twice: closing either would drop the other's lock. */
  static open(path: string, access: 'read' | 'write' = 'write'): Project {
    const project = new Project(resolve(path), openProjectFile(path, access));
    try {
      // SQLite checks its pages but not their contents, so all is read once now.
      inDatabase(path, () => [
        project.workspace(),
        project.annotations(),
        project.runs.all(),
        project.exports.all(),
        project.documents.labels(),
      ]);
      return project;
    } catch (error) {
      project.close();
      const detail = error instanceof Error ? error.message : String(error);
      throw new InputError(
        `${path} is damaged, or holds what only a newer Loopwright knows: update it, or open a backup. (${detail})`,
        { cause: error },
      );
    }
  }

  static create(path: string): Project {
    createProjectFile(path);
    return Project.open(path);
  }

  get name(): string {
    return parse(this.path).name;
  }

  isAt(path: string): boolean {
    return isSameFile(path, this.path);
  }

  /** Runs the work as one transaction. */
  change<T>(work: () => T): T {
    return inDatabase(this.path, this.#database.transaction(work));
  }

  workspace(): Workspace {
    return {
      ...emptyWorkspace,
      ...validated(workspaceChangeSchema, this.documents.read(WORKSPACE), this.path),
    };
  }

  editWorkspace(changes: Partial<Workspace>, note: EditNote): void {
    this.change(() => {
      const edited = { ...this.workspace(), ...changes };
      for (const { file } of edited.plants.flatMap(filesOf)) this.files.contents(file);
      for (const { file } of spectrumFiles(edited.spectra)) this.files.contents(file);
      for (const { file } of errorSpectraFiles(edited.errorSpectra)) this.files.contents(file);
      if (edited.generalizedPlant) this.files.contents(edited.generalizedPlant.file);
      for (const { file } of edited.otherGeneralizedPlants) this.files.contents(file);
      if (edited.controllerRun !== null) this.runs.brief(edited.controllerRun);
      this.documents.edit(WORKSPACE, edited, note);
    });
  }

  annotations(): Map<number, Annotation> {
    return new Map(
      [...this.documents.ofRuns()].map(([runId, body]) => [
        runId,
        validated(annotationSchema, body, this.path),
      ]),
    );
  }

  annotate(runId: number, annotation: Annotation, note: EditNote): void {
    this.change(() =>
      this.documents.edit(`run/${this.runs.brief(runId).id}`, annotation, note, runId),
    );
  }

  /** Writes a complete copy while the project stays open. It replaces a file of that name. */
  copyTo(path: string): void {
    if (this.isAt(path))
      throw new InputError(
        `${path} is this project itself, which is saved already: choose another name for a copy.`,
      );
    writeAside(path, (temporary) => this.#database.prepare('VACUUM INTO ?').run(temporary));
  }

  close(): void {
    this.#database.close();
  }
}
