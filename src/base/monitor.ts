export interface Progress {
  /** What is being done, in the user's words. */
  readonly stage: string;
  /** The best γ so far, where there is one. */
  readonly gamma?: number;
  readonly lowerBound?: number;
}

/** How a caller follows a long computation, and ends it early with the best result so far. */
export interface Monitor {
  readonly onProgress?: (progress: Progress) => void;
  readonly shouldStop?: () => boolean;
}
