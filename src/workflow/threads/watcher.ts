// The thread that watches for Ctrl-C. Threads get no signal events, but `breakOnSigint` works in any.
import { writeSync } from 'node:fs';
import { runInThisContext } from 'node:vm';
import { workerData } from 'node:worker_threads';
import { INTERRUPTED, raise, RELEASE, RELEASED, WATCHING, type Watch } from './signals.ts';

/** Under npm one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MILLISECONDS = 150;

const { signals, notice } = workerData as Watch;

/** Ctrl-C breaks off the innermost call of this, and not the process. */
function untilCtrlC(action: () => void): void {
  Object.assign(globalThis, { action });
  try {
    runInThisContext('action()', { breakOnSigint: true });
  } catch {
    raise(signals, INTERRUPTED);
  }
}

// Nested, so that the echo finds no gap.
untilCtrlC(() => {
  untilCtrlC(() => {
    raise(signals, WATCHING);
    Atomics.wait(signals, RELEASE, 0);
  });
  if (Atomics.load(signals, INTERRUPTED) !== 0)
    Atomics.wait(signals, RELEASED, 0, ECHO_MILLISECONDS);
});
raise(signals, RELEASED);
if (Atomics.load(signals, INTERRUPTED) !== 0) writeSync(2, notice);
