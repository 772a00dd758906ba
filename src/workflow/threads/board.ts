// How the threads share a batch. Its board is shared memory: two flags, then a claim for each job.

/** Set once the caller wants no more results, or wants them at once. */
export const STOP = 0;
/** Counts the replies sent, so that the caller can sleep until the next. */
export const REPLIES = 1;
const CLAIMS = 2;

export interface Offer {
  readonly batch: number;
  readonly board: Int32Array;
  readonly parcel: unknown;
}

export interface Reply {
  readonly batch: number;
  readonly index: number;
  /** Absent where the job failed: the caller then does it again, and meets the error itself. */
  readonly parcel?: unknown;
}

export const newBoard = (jobs: number): Int32Array =>
  new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT * (CLAIMS + jobs)));

/** Takes the first job that no thread has taken, if there is one. */
export function claimJob(board: Int32Array): number | undefined {
  for (let at = CLAIMS; at < board.length; at++)
    if (Atomics.compareExchange(board, at, 0, 1) === 0) return at - CLAIMS;
  return undefined;
}
