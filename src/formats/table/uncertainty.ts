// The columns that tell how far a measured response can be trusted.
import type { FrequencyResponse } from '../../lti/frequency-response.ts';
import { grouped } from '../lists.ts';
import { columnMeaning } from './column-meaning.ts';
import { entryKey, type ColumnChoice } from './pairing.ts';
import { columnLabel, type Reading } from './reading.ts';
import type { Units } from './units.ts';

type Measures = Pick<FrequencyResponse, 'coherence' | 'variance'>;

export interface Uncertainty {
  readonly role: keyof Measures;
  /** One for each entry of the response. */
  readonly columns: readonly number[];
}

const COHERENCE = /^(coh|coherence|coherency|koharenz|gamma ?2|γ ?2)$/;
const VARIANCE = /^(var|variance)$/;
const DEVIATION = /^(std|stdev|stddev|sd|sigma|σ|standard deviation)$/;
const MEASURE_WORDS =
  /(?<!\S)(coh|coherenc[ey]|koharenz|(gamma|γ) ?2|var|variance|std( dev)?|stdd?ev|sd|sigma|σ|standard deviation)(?!\S)/;
/** The spread of one part, or one in decibels or degrees, is not that of the complex value. */
const OF_A_PART =
  /mag|gain|ampl|phase|angle|real|imag|(?<![a-z])(re|im|db|deg|hz)(?![a-z])|freq|[°%]/i;
/** Rounding may lift a coherence this far above 1. */
const COHERENCE_SLACK = 1e-3;

const measureWord = (name: string): string =>
  MEASURE_WORDS.exec(columnMeaning(name).signal)?.[0].replace('std dev', 'std') ?? '';

/** The values held to 1, or nothing if any is no coherence. */
export const asCoherence = (values: Float64Array): Float64Array | undefined =>
  values.every((value) => value >= 0 && value <= 1 + COHERENCE_SLACK)
    ? values.map((value) => Math.min(value, 1))
    : undefined;

/** From one column per entry to the layout of a response: by point, then entry. */
export const interleaved = (columns: readonly Float64Array[]): Float64Array =>
  new Float64Array(columns.length * columns[0].length).map(
    (_, k) => columns[k % columns.length][Math.floor(k / columns.length)],
  );

/** The columns whose names give each entry of the response exactly one coherence, or one variance. */
export function uncertaintyColumns(
  { frequency, pairs }: ColumnChoice,
  names: readonly string[],
  reading: Reading,
): Uncertainty[] {
  const used = new Set([frequency, ...pairs.flat()]);
  const meanings = names.map(columnMeaning);
  const entryOf = (column: number): string => entryKey(meanings.at(column) ?? { signal: '' });
  const named = (pattern: RegExp): number[] =>
    [...names.keys()].filter((k) => !used.has(k) && pattern.test(measureWord(names[k])));
  const spreads = (pattern: RegExp): number[] =>
    named(pattern).filter((k) => !OF_A_PART.test(names[k]));
  const offers = {
    coherence: named(COHERENCE),
    variance: spreads(VARIANCE).length > 0 ? spreads(VARIANCE) : spreads(DEVIATION),
  };
  const signals = new Set(
    meanings.flatMap(({ role, signal }) => (role && role !== 'frequency' ? signal : [])),
  );
  return (['coherence', 'variance'] as const).flatMap((role) => {
    if (offers[role].length === 0) return [];
    const byEntry = grouped(offers[role], entryOf);
    const columns = pairs.flatMap(([first]) => {
      const own = byEntry.get(entryOf(first)) ?? [];
      // Where the table holds other responses too, the rest of the name must tell whose it is.
      const isOfPair = (k: number): boolean =>
        meanings[k].signal.replace(MEASURE_WORDS, '').trim().replace(/ +/g, ' ') ===
        meanings.at(first)?.signal;
      const found = own.length > 1 || signals.size > 1 ? own.filter(isOfPair) : own;
      return found.length === 1 ? found : [];
    });
    if (columns.length === pairs.length) return [{ role, columns }];
    reading.warn(
      `left out ${columnLabel(names, offers[role][0])}: give each entry one ${role} column, named like its values`,
    );
    return [];
  });
}

/** From the numbers in the offered columns, in order. Columns that cannot be right are left out. */
export function readUncertainty(
  offered: readonly Uncertainty[],
  numbers: readonly Float64Array[],
  { magnitudeUnit }: Units,
  names: readonly string[],
  reading: Reading,
): Measures {
  const measures: Partial<Record<keyof Measures, Float64Array>> = {};
  offered.forEach(({ role, columns }, place) => {
    const leaveOut = (column: number, reason: string): void =>
      reading.warn(`left out the ${role}: ${columnLabel(names, column)} ${reason}`);
    if (role === 'variance' && magnitudeUnit === 'dB') {
      leaveOut(columns[0], 'may be in dB, like the magnitude');
      return;
    }
    const values = columns.map((column, k) => {
      const written = numbers[place * columns.length + k];
      if (role === 'coherence')
        return asCoherence(names[column].includes('%') ? written.map((v) => v / 100) : written);
      const variance = VARIANCE.test(measureWord(names[column]))
        ? written
        : written.map((v) => v * v);
      return written.every((v, point) => v >= 0 && variance[point] < Infinity)
        ? variance
        : undefined;
    });
    const bad = values.indexOf(undefined);
    const span = role === 'coherence' ? 'from 0 to 1' : 'of 0 or more';
    if (bad >= 0) {
      leaveOut(columns[bad], `is not a number ${span} in every row`);
      return;
    }
    measures[role] = interleaved(values.filter((each) => each !== undefined));
  });
  return measures;
}
