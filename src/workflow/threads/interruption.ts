// Ctrl-C for a search that never returns to the event loop, where no signal listener would be called.
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import {
  INTERRUPTED,
  newSignals,
  raise,
  RELEASE,
  RELEASED,
  WATCHING,
  type Watch,
} from './signals.ts';

/** A thread that cannot start says so only through the event loop. */
const PATIENCE_MILLISECONDS = 2000;

export interface Interruption {
  /** For the `Monitor` of a search. Until its first call there is nothing to keep, and Ctrl-C ends the process. */
  readonly shouldStop: () => boolean;
  /** Lets Ctrl-C end the process again. */
  readonly close: () => void;
}

/** Whether a thread was started. */
function startWatcher(watch: Watch): boolean {
  try {
    new Worker(new URL(`./watcher${extname(import.meta.url)}`, import.meta.url), {
      workerData: watch,
      execArgv: [],
    })
      .on('error', () => undefined)
      .unref();
  } catch {
    return false;
  }
  Atomics.wait(watch.signals, WATCHING, 0, PATIENCE_MILLISECONDS);
  return true;
}

/** The first Ctrl-C prints `notice` on standard error and asks the search to stop. The second ends the process. */
export function watchForCtrlC(notice: string): Interruption {
  const signals = newSignals();
  let isStarted: boolean | undefined;
  return {
    shouldStop() {
      isStarted ??= startWatcher({ signals, notice });
      return Atomics.load(signals, INTERRUPTED) !== 0;
    },
    close() {
      raise(signals, RELEASE);
      if (isStarted) Atomics.wait(signals, RELEASED, 0, PATIENCE_MILLISECONDS);
    },
  };
}
