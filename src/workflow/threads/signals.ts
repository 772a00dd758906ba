// The flags that a search shares with the thread that watches for Ctrl-C.

export const WATCHING = 0;
export const INTERRUPTED = 1;
/** The search is over. */
export const RELEASE = 2;
/** The watcher has given the signal back. */
export const RELEASED = 3;
const FLAGS = 4;

export interface Watch {
  readonly signals: Int32Array;
  readonly notice: string;
}

export const newSignals = (): Int32Array =>
  new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT * FLAGS));

export function raise(signals: Int32Array, flag: number): void {
  Atomics.store(signals, flag, 1);
  Atomics.notify(signals, flag);
}
