// From a table against frequency, or a time record, to the amplitude spectrum of each of its channels.
import { InputError } from '../../base/errors.ts';
import { range, toHz } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import type { ArrayVariable } from '../../formats/data-file.ts';
import { readDataFile } from '../../formats/read-data-file.ts';
import { timeScaleOf } from '../../formats/records/timing.ts';
import { readSignals, type NamedFile } from '../../formats/signals.ts';
import { columnMeaning } from '../../formats/table/column-meaning.ts';
import { Reading } from '../../formats/table/reading.ts';
import { settleFrequencyUnit } from '../../formats/table/units.ts';
import { elementCount, isArray, ownName } from '../../formats/variables/naming.ts';
import { amplitudeDensity } from '../../specify/spectrum/density.ts';
import type { AmplitudeSpectrum } from '../../specify/spectrum/excess.ts';
import { inFile } from '../plant-case.ts';
import type { SpectrumSource } from './settings.ts';

export interface Spectra {
  readonly channels: (AmplitudeSpectrum & { readonly name: string })[];
  readonly warnings: string[];
}

const FEWEST_LINES = 8;
const HZ_PER_UNIT = { Hz: 1, kHz: 1e3, MHz: 1e6, 'rad/s': toHz(1) };
/** In order of precedence: "PSD (dB)" is in dB, and "sqrt PSD" an amplitude. */
const QUANTITY_NAMES = [
  ['db', /(?<![a-z])db/i],
  ['amplitude', /√|sqrt|rt ?hz|(?<![a-z])(asd|ampl?|amplitude|magn?|magnitude)(?![a-z])/i],
  ['psd', /psd|pxx|power|(²|\^2)\)? ?\/ ?hz/i],
] as const;
const TO_AMPLITUDE = {
  db: (value: number): number => 10 ** (value / 20),
  amplitude: (value: number): number => value,
  psd: Math.sqrt,
};

/** A density's unit has Hz in it too, but only below the line. */
const isFrequency = (variable: ArrayVariable): boolean =>
  columnMeaning(ownName(variable)).role === 'frequency' &&
  !QUANTITY_NAMES.some(([, pattern]) => pattern.test(variable.name));

function usableLines(
  name: string,
  { frequencyHz, amplitude }: AmplitudeSpectrum,
): Spectra['channels'][number] {
  const lines = range(frequencyHz.length)
    .filter((k) => frequencyHz[k] > 0 && amplitude[k] > 0)
    .sort((a, b) => frequencyHz[a] - frequencyHz[b]);
  const twice = lines.find((k, i) => i > 0 && frequencyHz[k] === frequencyHz[lines[i - 1]]);
  if (twice !== undefined)
    throw new InputError(`${figure(frequencyHz[twice])} Hz is listed twice: keep one line.`);
  if (lines.length < FEWEST_LINES) {
    throw new InputError(
      `${name} has fewer than ${FEWEST_LINES} lines above zero: choose another --spectrum-signal, or give single disturbances with --peak.`,
    );
  }
  return {
    name,
    frequencyHz: lines.map((k) => frequencyHz[k]),
    amplitude: lines.map((k) => amplitude[k]),
  };
}

function fromTable(
  file: NamedFile,
  frequency: ArrayVariable,
  selectors: readonly string[],
  source: SpectrumSource,
): Spectra {
  const reading = new Reading(file.name, source.table ?? {});
  const unit = HZ_PER_UNIT[settleFrequencyUnit(0, [ownName(frequency)], reading)];
  const columns = (selector: string): Float64Array[] =>
    readSignals([file], selector, { sampleTime: 1 }).samples.flat();
  const frequencyHz = Array.from(columns(frequency.name)[0], (value) => unit * value);
  const channels = selectors.flatMap((name) => {
    const quantity = source.quantity ?? QUANTITY_NAMES.find(([, words]) => words.test(name))?.[0];
    if (!quantity || quantity === 'record')
      throw reading.question(
        `the name of ${name} does not tell what it holds: give --spectrum-quantity psd, amplitude or db`,
      );
    return columns(name).map((values) => {
      if (values.length !== frequencyHz.length)
        throw reading.error(
          `${name} and ${frequency.name} differ in length: choose another --spectrum-signal`,
        );
      const amplitude = Array.from(values, TO_AMPLITUDE[quantity]);
      const bad = amplitude.findIndex((value) => !(value >= 0 && value < Infinity));
      if (bad >= 0)
        throw reading.error(
          `value ${bad + 1} of ${name} is ${figure(values[bad])}, which is no ${quantity}: check --spectrum-quantity`,
        );
      return inFile(file.name, () => usableLines(name, { frequencyHz, amplitude }));
    });
  });
  return { channels, warnings: reading.warnings };
}

function fromRecord(file: NamedFile, name: string, { sampleRateHz }: SpectrumSource): Spectra {
  const { samples, sampleTime, warnings } = readSignals([file], name, {
    sampleTime: sampleRateHz && 1 / sampleRateHz,
  });
  if (sampleTime === undefined) {
    throw new InputError(
      `${file.name} has neither frequencies nor times: give --spectrum-rate for a time record, or --spectrum-quantity for a table that begins with the frequency.`,
    );
  }
  const channels = samples[0].map((_, channel) => {
    const record = { name, samples: samples.map((experiment) => experiment[channel]) };
    return inFile(file.name, () => usableLines(name, amplitudeDensity(record, 1 / sampleTime)));
  });
  return { channels, warnings };
}

/** Without a `signal`, every column or array but the frequency and the time is a channel. */
export function readSpectra(bytes: Uint8Array, source: SpectrumSource): Spectra {
  const { file: name, table, quantity, signal } = source;
  const file = { name, file: readDataFile(bytes, name, table) };
  const arrays = file.file.variables.filter(isArray).filter(({ shape }) => elementCount(shape) > 1);
  const isTime = (variable: ArrayVariable): boolean => timeScaleOf(ownName(variable)) !== undefined;
  const frequency =
    quantity === 'record'
      ? undefined
      : (arrays.find(isFrequency) ?? (quantity && !arrays.some(isTime) ? arrays.at(0) : undefined));
  if (!frequency && quantity && quantity !== 'record')
    throw new InputError(
      `${name} has no frequencies: for a time record, leave out --spectrum-quantity.`,
    );
  const selectors = signal
    ? [signal]
    : arrays.filter((each) => each !== frequency && !isTime(each)).map((each) => each.name);
  const parts = frequency
    ? [fromTable(file, frequency, selectors, source)]
    : selectors.map((selector) => fromRecord(file, selector, source));
  return {
    channels: parts.flatMap(({ channels }) => channels),
    warnings: [...new Set([...file.file.warnings, ...parts.flatMap(({ warnings }) => warnings)])],
  };
}
