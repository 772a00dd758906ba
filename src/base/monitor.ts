export interface Progress {
  /** What is being done, in the user's words. */
  readonly stage: string;
  /** The best γ so far, where there is one. */
  readonly gamma?: number;
  readonly lowerBound?: number;
  /** The search is over, and its result is being checked. */
  readonly isChecking?: boolean;
}

/** How a caller follows a long computation, and ends it early with the best result so far. */
export interface Monitor {
  readonly onProgress?: (progress: Progress) => void;
  readonly shouldStop?: () => boolean;
  /** Other threads for the search. The result is the same without them. */
  readonly helpers?: Helpers;
}

/** Jobs whose results do not depend on where, or in what order, they are done. */
export interface Batch<Result> {
  readonly count: number;
  /** Does one job in the calling thread. */
  readonly perform: (index: number) => Result;
  /** All the jobs as plain data for another thread; nothing where they have no such form. */
  readonly describe: () => unknown;
  readonly shouldStop?: () => boolean;
}

/** Yields a batch's results in order. Other threads may work ahead, until the caller stops asking. */
export type Helpers = <Result>(batch: Batch<Result>) => Iterable<Result>;
