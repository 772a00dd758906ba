// What a file with named contents holds, whatever its format.
import type { FrequencyResponse } from '../lti/frequency-response.ts';
import type { Model } from '../lti/state-space.ts';
import type { FrequencyUnit } from './table/options.ts';

export interface NumericValues {
  /** With the first index running fastest, as in MATLAB. */
  readonly real: Float64Array;
  readonly imag: Float64Array | null;
}

interface Named {
  /** Unique in its file, and what the user types to choose it: `u`, `Data.signals.r`, `exp1.Y(2).Data`, `c{3}`. */
  readonly name: string;
  /** What the file says about it, such as a channel's own name or unit. */
  readonly description?: string;
}

export interface ArrayVariable extends Named {
  readonly kind: 'array';
  readonly shape: readonly number[];
  readonly isComplex: boolean;
  /** NumPy's vectors are neither rows nor columns, though `shape` shows them as columns. */
  readonly hasOneAxis?: boolean;
  /** Seconds between samples, where the file states it. */
  readonly sampleTime?: number;
  /** Where the file's time stamps are uneven: the message with which to refuse it as a record. */
  readonly unevenTime?: string;
  /** Converts on demand, since a file may hold far more than is wanted. */
  read(): NumericValues;
}

/** `warnings` holds every guess made in reading it. */
export type Variable =
  | ArrayVariable
  | (Named & {
      readonly kind: 'response';
      /** `unit` overrules the unit that the file gives its frequencies. */
      read(unit?: FrequencyUnit): { response: FrequencyResponse; warnings: string[] };
    })
  | (Named & { readonly kind: 'model'; read(): { model: Model; warnings: string[] } })
  | (Named & { readonly kind: 'text'; readonly text: string })
  /** Something that is listed but cannot be used; `description` says what it is. */
  | (Named & { readonly kind: 'other' });

export interface DataFile {
  readonly format: 'mat' | 'npy' | 'npz' | 'uff' | 'xlsx' | 'text';
  readonly variables: readonly Variable[];
  readonly warnings: readonly string[];
}

/** Whether the variables are the columns below a header. */
export const isTable = ({ format }: DataFile): boolean => format === 'text' || format === 'xlsx';
