// Runs a search's starts on several threads, behind calls that stay synchronous: the calling thread takes
// jobs like any other, and sleeps on shared memory when there is none left.
import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import {
  MessageChannel,
  receiveMessageOnPort,
  Worker,
  type MessagePort,
} from 'node:worker_threads';
import type { Batch, Helpers } from '../../base/monitor.ts';
import { claimJob, newBoard, REPLIES, STOP, type Offer, type Reply } from './board.ts';
import { packed, unpacked } from './parcel.ts';

/** A heat seldom has work for more, and each thread costs memory. */
export const MOST_BY_DEFAULT = 6;
export const MOST_THREADS = 64;
/** A thread takes some tenths of a second to load and warm up: shorter searches are better off alone. */
const WORTH_STARTING_SECONDS = 2;
const POLL_MILLISECONDS = 20;
/** A sleeping thread cannot learn that a helper has died. After this long it does the job itself. */
const PATIENCE_MILLISECONDS = 5000;
/** The same, once the search is told to stop. */
const GRACE_MILLISECONDS = 200;
const YOUNG_HEAP_MEGABYTES = 8;

export interface SearchThreads {
  /** For the `Monitor` of a search. */
  readonly helpers: Helpers;
  /** How many jobs other threads have done so far. */
  readonly jobsShared: () => number;
  /** Ends the threads. They never keep a process alive, so this only frees their memory. */
  readonly close: () => void;
}

/** Not the clock: a search that is slow because the cores are busy gains nothing from more threads. */
const cpuSeconds = (): number => process.cpuUsage().user / 1e6;

interface Helper {
  readonly worker: Worker;
  readonly port: MessagePort;
}

/** Nothing where the system has no thread to give. */
function startHelper(): Helper | undefined {
  const { port1, port2 } = new MessageChannel();
  try {
    const worker = new Worker(new URL(`./helper${extname(import.meta.url)}`, import.meta.url), {
      workerData: port2,
      transferList: [port2],
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MEGABYTES },
    });
    // The caller does the jobs of a helper that fails.
    worker.on('error', () => port1.close()).unref();
    return { worker, port: port1 };
  } catch {
    return undefined;
  }
}

/** `threads` counts the calling one. The others start once searching has taken `afterSeconds` of CPU. */
export function searchThreads(
  threads = Math.min(availableParallelism(), MOST_BY_DEFAULT),
  afterSeconds = WORTH_STARTING_SECONDS,
): SearchThreads {
  let crew: Helper[] | undefined;
  let [batches, shared, searchedSeconds] = [0, 0, 0];

  function offer({ count, describe }: Batch<unknown>, batch: number, board: Int32Array): void {
    const parcel = count > 1 && threads > 1 ? packed(describe()) : undefined;
    if (parcel === undefined) return;
    crew ??= Array.from({ length: threads - 1 }, startHelper).filter((one) => one !== undefined);
    for (const { port } of crew) port.postMessage({ batch, board, parcel } satisfies Offer);
  }

  function repliesTo(batch: number): Reply[] {
    const replies: Reply[] = [];
    for (const { port } of crew ?? [])
      for (let got = receiveMessageOnPort(port); got; got = receiveMessageOnPort(port))
        replies.push(got.message as Reply);
    return replies.filter((reply) => reply.batch === batch);
  }

  function* helpers<Result>(jobs: Batch<Result>): Generator<Result> {
    const [batch, board, began] = [++batches, newBoard(jobs.count), performance.now()];
    const results = new Map<number, () => Result>();
    const cpuBefore = cpuSeconds();
    let isOffered = false;
    let stopBy = Infinity;

    function doHere(index: number): void {
      if (!isOffered && searchedSeconds + cpuSeconds() - cpuBefore >= afterSeconds) {
        isOffered = true;
        offer(jobs, batch, board);
      }
      const result = jobs.perform(index);
      results.set(index, () => result);
    }

    function resultOf(wanted: number): Result {
      const giveUpAt = 2 * performance.now() - began + PATIENCE_MILLISECONDS;
      for (;;) {
        const heard = Atomics.load(board, REPLIES);
        for (const { index, parcel } of repliesTo(batch)) {
          shared += Number(parcel !== undefined);
          results.set(index, () =>
            parcel === undefined ? jobs.perform(index) : (unpacked(parcel) as Result),
          );
        }
        const result = results.get(wanted);
        if (result) return result();
        if (stopBy === Infinity && jobs.shouldStop?.()) {
          Atomics.store(board, STOP, 1);
          stopBy = performance.now() + GRACE_MILLISECONDS;
        }
        const free = claimJob(board);
        if (free !== undefined) doHere(free);
        else if (performance.now() > Math.min(stopBy, giveUpAt)) doHere(wanted);
        else Atomics.wait(board, REPLIES, heard, POLL_MILLISECONDS);
      }
    }

    try {
      for (let index = 0; index < jobs.count; index++) yield resultOf(index);
    } finally {
      Atomics.store(board, STOP, 1);
      searchedSeconds += cpuSeconds() - cpuBefore;
    }
  }

  return {
    helpers,
    jobsShared: () => shared,
    close() {
      for (const { worker } of crew ?? []) void worker.terminate();
      [crew, searchedSeconds] = [undefined, 0];
    },
  };
}
