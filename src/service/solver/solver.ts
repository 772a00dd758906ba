import { sum } from '../../base/numbers.ts';
import type { Contents } from '../../project/contents.ts';
import { isUncertain } from '../../project/uncertain.ts';
import { failureOf, type Failure } from '../../workflow/failure.ts';
import type { JobProgress } from '../events.ts';
import type { SolverHandle, SolverLauncher } from './launcher.ts';
import type { FromSolver, Outcome, Task, ToSolver } from './messages.ts';

export interface Work extends Omit<Task, 'files'> {
  readonly files: readonly Contents[];
}

/** A search told to stop gets this long to hand in its best controller, and is then killed. */
const GRACE_MILLISECONDS = 700;
/** One that has stopped may finish the check of that controller, which a busy machine can slow. */
const CHECK_MILLISECONDS = 5000;
/** A stopped proof is worth nothing until it is checked, which for a large tree of boxes takes many seconds. */
const PROOF_MILLISECONDS = 45_000;
/** After an estimate from more than this, a new process gives back several times as much memory. */
const LONG_RECORD_BYTES = 32 * 2 ** 20;

export const CANCELLED: Failure = {
  status: 'cancelled',
  message: 'Cancelled before there was a result.',
};
const DIED: Failure = {
  status: 'solver-died',
  message:
    'The solver stopped unexpectedly, and has been restarted. Nothing else was lost: try again.',
};

const isProof = ({ design, isPreview }: Work): boolean =>
  !isPreview && (design.kind === 'certify' || design.kind === 'polynomial' || isUncertain(design));

/** The service's end of the solver process. It takes one piece of work at a time. */
export class Solver {
  readonly #launch: SolverLauncher;
  #handle: SolverHandle | undefined;
  #running:
    | {
        work: Work;
        onProgress: (progress: JobProgress) => void;
        resolve: (outcome: Outcome) => void;
        deadline?: NodeJS.Timeout;
        partial?: Outcome;
      }
    | undefined;

  constructor(launch: SolverLauncher) {
    this.#launch = launch;
  }

  get pid(): number | null {
    return this.#handle?.pid ?? null;
  }

  /** Starts the process ahead of need; `run` does so too. */
  start(): SolverHandle {
    if (this.#handle) return this.#handle;
    const handle = this.#launch({
      onMessage: (message) => {
        if (this.#handle === handle) this.#receive(message as FromSolver);
      },
      onExit: () => {
        if (this.#handle === handle) this.#replace(DIED);
      },
    });
    return (this.#handle = handle);
  }

  run(work: Work, onProgress: (progress: JobProgress) => void): Promise<Outcome> {
    const files = work.files.map(({ name, digest, size }) => ({ name, digest, size }));
    return new Promise((resolve) => {
      this.#running = { work, onProgress, resolve };
      this.start().send({ kind: 'task', task: { ...work, files } } satisfies ToSolver);
    });
  }

  stop(): void {
    if (!this.#running || this.#running.deadline) return;
    this.#handle?.send({ kind: 'stop' } satisfies ToSolver);
    const grace = isProof(this.#running.work) ? PROOF_MILLISECONDS : GRACE_MILLISECONDS;
    this.#running.deadline = setTimeout(() => this.#giveUp(), grace);
  }

  /** Ends the process and any work; the next work starts a new one. */
  kill(outcome: Outcome = CANCELLED): void {
    const handle = this.#handle;
    this.#handle = undefined;
    handle?.kill();
    this.#finish(outcome);
  }

  /** For work that was told to stop and has not: what it has handed in so far is kept. */
  #giveUp(): void {
    this.#replace(this.#running?.partial ?? CANCELLED);
  }

  #replace(outcome: Outcome): void {
    // One that dies while idle waits for the next work, so that a solver that cannot start does not loop.
    const wasBusy = this.#running !== undefined;
    this.kill(outcome);
    if (wasBusy) this.start();
  }

  #receive(message: FromSolver): void {
    if (message.kind === 'progress') this.#report(message.progress);
    else if (message.kind === 'need') this.#sendPart(message.file, message.position);
    else if (message.kind === 'done') this.#end(message.outcome);
    else if (this.#running) this.#running.partial = message.result;
  }

  #report(progress: JobProgress): void {
    const running = this.#running;
    if (running?.deadline && progress.isChecking && !isProof(running.work)) {
      clearTimeout(running.deadline);
      running.deadline = setTimeout(() => this.#giveUp(), CHECK_MILLISECONDS);
    }
    running?.onProgress(progress);
  }

  #end(outcome: Outcome): void {
    const { work, deadline } = this.#running ?? {};
    const ending = deadline && outcome.status === 'not-found' ? CANCELLED : outcome;
    const size = sum(work?.files.map((file) => file.size) ?? []);
    if (work?.design.kind === 'estimate' && size > LONG_RECORD_BYTES) this.#replace(ending);
    else this.#finish(ending);
  }

  #sendPart(file: number, position: number): void {
    try {
      const part = this.#running?.work.files[file].part(position) ?? new Uint8Array();
      const base64 = Buffer.from(part.buffer, part.byteOffset, part.length).toString('base64');
      this.#handle?.send({ kind: 'part', base64 } satisfies ToSolver);
    } catch (error) {
      this.#replace(failureOf(error));
    }
  }

  #finish(outcome: Outcome): void {
    const running = this.#running;
    this.#running = undefined;
    clearTimeout(running?.deadline);
    running?.resolve(outcome);
  }
}
