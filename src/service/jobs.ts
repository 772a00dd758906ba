import { failureOf } from '../workflow/failure.ts';
import type { JobProgress, JobSummary } from './events.ts';
import type { Outcome } from './solver/messages.ts';
import { CANCELLED, type Solver, type Work } from './solver/solver.ts';

export interface JobRequest extends Pick<JobSummary, 'kind' | 'label' | 'isGeneralized'> {
  /** A new job with the same key takes the place of one that has not begun. */
  readonly key: string;
  /** A preview is over too soon to be shown. */
  readonly isHidden?: boolean;
  /** Called when its turn comes, so that it sees what the jobs before it gave. */
  prepare(): Work;
  /** `work` is absent where the job never began. */
  finish(end: { id: number; outcome: Outcome; work?: Work; seconds: number }): void;
}

interface Job {
  readonly id: number;
  readonly request: JobRequest;
  status: JobSummary['status'];
}

export interface QueueListeners {
  readonly onChange: () => void;
  readonly onProgress: (jobId: number, progress: JobProgress) => void;
}

/** Feeds the solver one job at a time, in the order they came. */
export class JobQueue {
  readonly #solver: Solver;
  readonly #listeners: QueueListeners;
  #jobs: Job[] = [];
  #lastId = 0;

  constructor(solver: Solver, listeners: QueueListeners) {
    this.#solver = solver;
    this.#listeners = listeners;
  }

  summaries(): JobSummary[] {
    return this.#jobs
      .filter(({ request }) => !request.isHidden)
      .map(({ id, status, request: { kind, label, isGeneralized } }) => ({
        id,
        kind,
        label,
        status,
        isGeneralized,
      }));
  }

  keys(): string[] {
    return this.#jobs.map(({ request }) => request.key);
  }

  add(request: JobRequest): number {
    this.#drop((job) => job.status === 'queued' && job.request.key === request.key);
    const id = ++this.#lastId;
    this.#jobs.push({ id, request, status: 'queued' });
    queueMicrotask(() => void this.#work());
    return id;
  }

  /** A running search ends with its best controller so far. */
  cancel(isChosen: (job: { id: number; key: string }) => boolean): void {
    const chosen = this.#jobs.filter(({ id, request }) => isChosen({ id, key: request.key }));
    this.#drop((job) => job.status === 'queued' && chosen.includes(job));
    const running = chosen.find((job) => job.status === 'running');
    if (!running) return;
    running.status = 'cancelling';
    this.#solver.stop();
  }

  /** Ends everything at once, and keeps no result. */
  abandon(): void {
    const wasBusy = this.#jobs.some((job) => job.status !== 'queued');
    this.#drop(() => true);
    if (wasBusy) this.#solver.kill();
  }

  #drop(isChosen: (job: Job) => boolean): void {
    const dropped = this.#jobs.filter(isChosen);
    this.#jobs = this.#jobs.filter((job) => !dropped.includes(job));
    for (const { id, request } of dropped) request.finish({ id, outcome: CANCELLED, seconds: 0 });
  }

  async #work(): Promise<void> {
    const job = this.#jobs.at(0);
    if (job?.status !== 'queued') return;
    const { id, request } = job;
    const start = performance.now();
    job.status = 'running';
    let work: Work | undefined;
    let outcome: Outcome;
    try {
      work = request.prepare();
      const done = this.#solver.run(work, (progress) => this.#listeners.onProgress(id, progress));
      if (!request.isHidden) this.#listeners.onChange();
      outcome = await done;
    } catch (error) {
      outcome = failureOf(error);
    }
    if (this.#jobs[0] === job) {
      this.#jobs.shift();
      request.finish({ id, outcome, work, seconds: (performance.now() - start) / 1000 });
    }
    await this.#work();
  }
}
