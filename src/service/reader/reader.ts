import { extname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { sum } from '../../base/numbers.ts';
import { assembled, type Contents } from '../../project/contents.ts';
import type { TaskInput, TaskName, TaskOutput } from './tasks.ts';
import type { FromReader, ToReader } from './thread.ts';

const ENTRY = new URL(`./thread${extname(import.meta.url)}`, import.meta.url);
/** Long enough to choose the signals of a record without its being read again. */
const IDLE_MILLISECONDS = 300_000;

/**
 * Reads files in a thread of its own, one task at a time: under Electron, a busy service is a frozen window.
 * It is apart from the solver so that a preview need not wait for a search. Ending the thread frees its files.
 */
export class Reader {
  readonly #onStage: (stage: string | null) => void;
  #thread: Worker | undefined;
  /** Sizes by digest. */
  #held = new Map<string, number>();
  #last: Promise<unknown> = Promise.resolve();
  #idle: NodeJS.Timeout | undefined;

  constructor(onStage: (stage: string | null) => void) {
    this.#onStage = onStage;
  }

  run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    files: readonly Contents[] = [],
  ): Promise<TaskOutput<Name>> {
    const turn = this.#last.then(async () => {
      clearTimeout(this.#idle);
      try {
        return (await this.#perform(task, input, files)) as TaskOutput<Name>;
      } finally {
        this.#idle = setTimeout(() => this.release(), IDLE_MILLISECONDS).unref();
      }
    });
    this.#last = turn.then(
      () => undefined,
      () => undefined,
    );
    return turn;
  }

  /** Frees the memory, once the tasks that wait are done. */
  release(): void {
    this.#last = this.#last.then(() => this.stop());
  }

  /** The running task, if any, is refused. */
  stop(): void {
    clearTimeout(this.#idle);
    void this.#thread?.terminate();
    [this.#thread, this.#held] = [undefined, new Map<string, number>()];
  }

  async #perform(task: TaskName, input: unknown, wanted: readonly Contents[]): Promise<unknown> {
    const lacking = wanted.filter(({ digest }) => !this.#held.has(digest));
    const size = sum([...this.#held.values(), ...lacking.map((file) => file.size)]);
    if (lacking.length > 0 && size > limits.fileBytes) this.stop();
    // A listener that is always there keeps a crash from ending the service.
    const thread = (this.#thread ??= new Worker(ENTRY, { execArgv: [] }).on(
      'error',
      () => undefined,
    ));
    thread.unref();
    const files = [];
    for (const file of wanted) {
      const fetchPart = (k: number): Promise<Uint8Array> => setImmediate().then(() => file.part(k));
      const bytes = this.#held.has(file.digest) ? undefined : await assembled(file, fetchPart);
      files.push({ name: file.name, digest: file.digest, bytes });
    }
    if (thread !== this.#thread) throw new InputError('Reading was stopped.');
    for (const { digest, size } of wanted) this.#held.set(digest, size);
    thread.postMessage(
      { task, input, files } satisfies ToReader,
      files.flatMap(({ bytes }) => bytes?.buffer ?? []),
    );
    return this.#answer(thread);
  }

  #answer(thread: Worker): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const end = (settle: () => void): void => {
        thread.off('message', onMessage).off('exit', onExit).unref();
        this.#onStage(null);
        settle();
      };
      const refuse = (message: string): void => end(() => reject(new InputError(message)));
      const onMessage = (message: FromReader): void => {
        if (message.kind === 'progress') this.#onStage(message.stage);
        else if (message.kind === 'done') end(() => resolve(message.value));
        else refuse(message.failure.message);
      };
      const onExit = (): void => {
        if (thread === this.#thread) this.stop();
        refuse('Reading was stopped, or ran out of memory: try again, or with a shorter file.');
      };
      thread.on('message', onMessage).on('exit', onExit).ref();
    });
  }
}
