// What every export target is given, and what it gives back.
import type { ContinuousSystem, DiscreteSystem } from '../lti/state-space.ts';
import type { ChainSettings } from '../specify/chain/schema.ts';
import type { PidSettings } from '../specify/pid-settings.ts';

export interface ExportedFile {
  readonly name: string;
  readonly text: string;
}

export interface BinaryFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** An error or a command. The name and the unit are the user's text, and may hold anything. */
export interface Signal {
  readonly name: string;
  /** Empty where the user gave none. */
  readonly unit: string;
  /** The largest size that it is expected to take. */
  readonly range: number;
}

export type Limits = readonly (readonly [low: number, high: number])[];

export interface ExportJob {
  readonly discrete: DiscreteSystem;
  readonly continuous?: ContinuousSystem;
  readonly pid?: readonly PidSettings[];
  readonly chain?: ChainSettings;
  readonly errors: readonly Signal[];
  readonly commands: readonly Signal[];
  /** Whether the ranges are a guess. */
  readonly hasAssumedRanges: boolean;
  /** For each command. */
  readonly limits: Limits | null;
  readonly precision: 'double' | 'float';
  readonly wordLength: 16 | 32;
  /** The user's text. */
  readonly name: string | null;
  /** Starts every public name: lower-case ASCII with single underscores, valid in each target's language. */
  readonly prefix: string;
  /** Lines on the run that it came from. They hold the user's text. */
  readonly notes: readonly string[];
}

/** Per sample. */
export interface Operations {
  readonly multiplications: number;
  readonly additions: number;
}

/** How a target computes. */
export interface Implementation {
  /** Such as "single precision" or "16-bit fixed point". */
  readonly arithmetic: string;
  readonly operations: Operations;
  /** The linear controller of the coefficients as written, in the plant's units. The recheck closes the loop with it. */
  readonly rounded: DiscreteSystem;
}

export interface Built extends Implementation {
  readonly files: readonly (ExportedFile | BinaryFile)[];
  readonly warnings?: readonly string[];
}

export interface Target {
  /** Every file that it may write. */
  readonly fileNames: readonly string[];
  /** For a controller that it cannot hold, throws `LostInRounding`, or `NoResultError` with the cure. */
  readonly build: (job: ExportJob) => Built;
}
