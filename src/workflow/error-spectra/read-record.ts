// A time record with one signal for each channel of a loop, or one for a single channel.
import { InputError } from '../../base/errors.ts';
import { range, smallest } from '../../base/numbers.ts';
import { counted } from '../../base/phrases.ts';
import { readDataFile } from '../../formats/read-data-file.ts';
import { timeScaleOf } from '../../formats/records/timing.ts';
import { shortList } from '../../formats/refusals.ts';
import { elementCount, isArray, ownName } from '../../formats/variables/naming.ts';
import type { TimeRecord } from '../../verify/spectra/predicted-error.ts';
import { locate, readChannels } from '../records/channels.ts';
import { SAME_CLOCK } from '../records/time-base.ts';
import type { RecordSettings } from './settings.ts';

export interface ReadRecord extends TimeRecord {
  readonly signals: string[];
  /** Of each channel, counted from 1. */
  readonly axes: number[];
  readonly warnings: string[];
}

/** The loop's channels that a record is for, and the flag that its own flags begin with. */
export interface RecordRole {
  readonly flag: string;
  readonly count: number;
  readonly noun: 'input' | 'output';
}

const FEWEST_SAMPLES = 256;

export function requireAxis(
  { file, axis = 1 }: { file: string; axis?: number },
  { flag, count, noun }: RecordRole,
): void {
  if (axis <= count) return;
  throw new InputError(
    `${file} is for axis ${axis}, but the plant has ${counted(count, noun)}: change ${flag}-axis.`,
  );
}

export function readRecord(
  bytes: Uint8Array,
  source: RecordSettings,
  role: RecordRole,
): ReadRecord {
  const { file: name, axis } = source;
  const { flag, count, noun } = role;
  requireAxis(source, role);
  const file = readDataFile(bytes, name, source.table);
  const selectors =
    source.signals ??
    file.variables
      .filter(isArray)
      .filter((each) => elementCount(each.shape) > 1 && timeScaleOf(ownName(each)) === undefined)
      .map((each) => each.name);
  const stated = source.sampleRateHz && 1 / source.sampleRateHz;
  const read = selectors.map((selector) =>
    readChannels(locate([{ name, file }], selector, `${flag}-signal`), stated),
  );
  const channels = read.flatMap((one) => one.channels);
  const signals = channels.map((channel) => channel.name);
  if (channels.length !== (axis ? 1 : count)) {
    const cure =
      channels.length === 0
        ? 'give a file with a time record'
        : channels.length === 1
          ? `say which it is with ${flag}-axis`
          : `choose from ${shortList(selectors, 'or')} with ${flag}-signal`;
    throw new InputError(
      `${name} has ${counted(channels.length, 'signal')} for ${axis ? `axis ${axis}` : `the plant's ${counted(count, noun)}`}: ${cure}.`,
    );
  }

  const [sampleTime, ...others] = read.flatMap(({ sampleTimes }) => sampleTimes);
  if (sampleTime === undefined)
    throw new InputError(`${name} has no times: give its sample rate with ${flag}-rate.`);
  const lengths = channels.map(({ samples }) => samples.map(({ length }) => length));
  if (
    others.some((time = sampleTime) => Math.abs(time - sampleTime) > SAME_CLOCK * sampleTime) ||
    lengths.some((each) => each.join() !== lengths[0].join())
  ) {
    throw new InputError(
      `${name}: ${shortList(signals, 'and')} differ in length or sample rate: choose signals of one recording with ${flag}-signal.`,
    );
  }
  if (smallest(lengths[0]) < FEWEST_SAMPLES) {
    throw new InputError(
      `${name} has ${counted(smallest(lengths[0]), 'sample')}, and a spectrum needs ${FEWEST_SAMPLES} or more: record for longer.`,
    );
  }
  return {
    sampleRateHz: 1 / sampleTime,
    samples: lengths[0].map((_, experiment) => channels.map(({ samples }) => samples[experiment])),
    signals,
    axes: axis ? [axis] : range(count).map((i) => i + 1),
    warnings: [...file.warnings, ...read.flatMap(({ warnings }) => warnings)],
  };
}
