import { InputError } from '../base/errors.ts';
import { overviewOf } from '../project/overview.ts';
import type { Project } from '../project/project.ts';
import type { AppState, ServiceEvent } from './events.ts';
import type { Folders } from './folders.ts';
import { JobQueue } from './jobs.ts';
import { Reader } from './reader/reader.ts';
import { RecentProjects } from './recent.ts';
import { forkSolver, type SolverLauncher } from './solver/launcher.ts';
import { Solver } from './solver/solver.ts';
import { Uploads } from './uploads.ts';

export interface ServiceOptions extends Folders {
  readonly launchSolver?: SolverLauncher;
}

/** All that the commands act on: the open project, the jobs, and those who listen. */
export class Workbench {
  readonly projectsFolder: string;
  readonly recent: RecentProjects;
  readonly jobs: JobQueue;
  readonly reader = new Reader((stage) => this.emit({ kind: 'reading', stage }));
  readonly uploads = new Uploads();
  readonly listeners = new Set<(event: ServiceEvent) => void>();
  readonly #solver: Solver;
  #project: Project | undefined;
  // From the clock, so that it also rises over a restart of the service.
  #revision = Date.now();

  constructor({ dataFolder, projectsFolder, launchSolver = forkSolver }: ServiceOptions) {
    this.projectsFolder = projectsFolder;
    this.recent = new RecentProjects(dataFolder);
    this.#solver = new Solver(launchSolver);
    this.jobs = new JobQueue(this.#solver, {
      onChange: () => this.publish(),
      onProgress: (jobId, progress) => this.emit({ kind: 'progress', jobId, ...progress }),
    });
  }

  get openProject(): Project | undefined {
    return this.#project;
  }

  get project(): Project {
    if (!this.#project) throw new InputError('No project is open: start or open one first.');
    return this.#project;
  }

  /** Closes the open project, if any, in favour of the next. */
  switchTo(next: Project | undefined): void {
    this.jobs.abandon();
    if (this.#project) this.reader.stop();
    this.#project?.close();
    this.#project = next;
    if (!next) return;
    this.recent.remember(next.path);
    this.#solver.start();
  }

  state(): AppState {
    return {
      revision: ++this.#revision,
      project: this.#project ? overviewOf(this.#project) : null,
      jobs: this.jobs.summaries(),
      recent: this.recent.list(),
      solverPid: this.#solver.pid,
    };
  }

  publish(): AppState {
    const state = this.state();
    this.emit({ kind: 'state', state });
    return state;
  }

  emit(event: ServiceEvent): void {
    for (const listener of this.listeners) listener(event);
  }

  close(): void {
    this.switchTo(undefined);
    this.#solver.kill();
    this.reader.stop();
    this.listeners.clear();
  }
}
