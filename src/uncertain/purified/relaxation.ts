import type { Law } from './law.ts';
import type { Part } from './solver/part.ts';

/** Where a gain stands among the shared variables. Its level is in units of `scale`. */
export interface Slot {
  readonly level: number;
  readonly sharedCount: number;
  readonly scale: number;
}

/** "Gain ≤ level" at some of its steps or frequencies, which grow in number as laws break it elsewhere. */
export interface Relaxation {
  readonly parts: () => Part[];
  /** Measures the law, and takes in the places where it exceeds `allowed`. */
  readonly tighten: (law: Law, allowed: number) => { value: number; hasGrown: boolean };
}
