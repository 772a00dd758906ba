import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { sum } from '../base/numbers.ts';
import { quoted } from '../base/phrases.ts';
import { isTable, type ArrayVariable } from './data-file.ts';
import { parseIndices, placesIn, type Run } from './records/indices.ts';
import { select, type NamedFile, type Selection } from './records/selector.ts';
import { timeScaleOf, timingOf, type Timing } from './records/timing.ts';
import { Reading } from './table/reading.ts';
import {
  elementCount,
  isRealVector,
  nameAndSize,
  ownName,
  parentOf,
  subscriptsAt,
} from './variables/naming.ts';

export type { NamedFile };

export interface Signals {
  readonly label: string;
  /** In seconds, where the file tells. */
  readonly sampleTime?: number;
  /** By experiment, then channel. They may share the file's memory: do not change them. */
  readonly samples: Float64Array[][];
  /** Guesses about this signal's time; the file has warnings of its own. */
  readonly warnings: string[];
}

interface Axis {
  readonly runs: readonly Run[];
  readonly stride: number;
}

const NO_AXIS: Axis = { runs: [{ start: 0, length: 1 }], stride: 0 };

const lengthOf = ({ runs }: Axis): number => sum(runs.map(({ length }) => length));
const offsetsOf = ({ runs, stride }: Axis): number[] =>
  placesIn(runs).map((place) => place * stride);

/** As the variable states it, or else from a vector such as `t` in the same struct. */
function timingFor(
  { source, variable }: Selection,
  { start, length }: Run,
  reading: Reading,
): Timing {
  const isStated = variable.sampleTime !== undefined || variable.unevenTime !== undefined;
  if (isStated || isTable(source.file)) return variable;
  const clocks = source.file.variables
    .filter(isRealVector)
    .filter((each) => parentOf(each) === parentOf(variable) && ownName(each) !== 'T')
    .filter((each) => timeScaleOf(ownName(each)) !== undefined)
    .filter(({ shape }) => elementCount(shape) === Math.max(...variable.shape));
  if (clocks.length !== 1) return {};
  const [clock] = clocks;
  const times = clock.read().real.subarray(start, start + length);
  return timingOf(
    times,
    timeScaleOf(ownName(clock)) ?? null,
    `the time vector ${quoted(clock.name)}`,
    reading,
  );
}

/** Time, channels, experiments and periods. */
function axesOf(variable: ArrayVariable, indices: string | null, subject: string): Axis[] {
  const { shape } = variable;
  const axes = parseIndices(indices, shape, subject).map((runs, k) => ({
    runs,
    stride: elementCount(shape.slice(0, k)),
  }));
  const [time] = axes.splice(shape.indexOf(Math.max(...shape)), 1);
  const [channels = NO_AXIS, experiments = NO_AXIS, periods = NO_AXIS, ...more] = axes;
  if (time.runs.length > 1 || lengthOf(time) < 2)
    throw new InputError(
      `${subject} has time on its longest axis: give ":" or one range for that.`,
    );
  if (more.some((axis) => lengthOf(axis) > 1) || lengthOf(channels) > limits.channels) {
    throw new InputError(
      `${subject} has more than four axes or ${limits.channels} channels: pick some with indices.`,
    );
  }
  const fixed = sum(more.flatMap(offsetsOf));
  return [time, channels, experiments, periods, { runs: [{ start: fixed, length: 1 }], stride: 1 }];
}

/**
 * The samples that a selector such as `u`, `-y(:,2)` or `1e-6*run.mat:x` names. The longest axis is
 * time; the others are channels, experiments and consecutive periods, in that order. Uneven time stamps
 * are refused, unless the user has given the `sampleTime`, which then overrules the file's.
 */
export function readSignals(
  files: readonly NamedFile[],
  selector: string,
  options: { readonly sampleTime?: number } = {},
): Signals {
  const selection = select(files, selector);
  const { source, variable, factor, indices } = selection;
  const reading = new Reading(source.name, {});
  const subject = `${source.name}: ${nameAndSize(variable)}`;
  if (elementCount(variable.shape) < 2)
    throw new InputError(`${subject} is no signal: choose an array of samples.`);
  const [time, channels, experiments, periods, rest] = axesOf(variable, indices, subject);
  const [{ start, length }] = time.runs;

  const timing = timingFor(
    selection,
    time.runs[0],
    options.sampleTime ? new Reading('', {}) : reading,
  );
  if (timing.unevenTime !== undefined) {
    if (!options.sampleTime) throw new InputError(timing.unevenTime);
    reading.warn(`the time stamps of ${variable.name} are uneven: took its samples as even`);
  }

  const { real, imag } = variable.read();
  const refuse = (at: number): never => {
    const subscripts = subscriptsAt(variable.shape, at);
    const sample = subscripts[variable.shape.indexOf(Math.max(...variable.shape))];
    const where = variable.shape.includes(real.length) ? '' : ` (${subscripts.join(',')})`;
    const what = Number.isFinite(real[at]) ? 'complex' : 'not a finite number';
    throw reading.error(
      `sample ${sample}${where} of ${variable.name} is ${what}: mend the record, or pick a range of samples without it`,
    );
  };
  const periodOffsets = offsetsOf(periods).map(
    (offset) => offset + rest.runs[0].start + start * time.stride,
  );
  const isView = time.stride === 1 && periodOffsets.length === 1 && factor === 1;
  const signal = (offset: number): Float64Array => {
    const copy = isView ? null : new Float64Array(length * periodOffsets.length);
    periodOffsets.forEach((first, period) => {
      for (let k = 0, at = offset + first; k < length; k++, at += time.stride) {
        if (!Number.isFinite(factor * real[at]) || (imag && imag[at] !== 0)) refuse(at);
        if (copy) copy[period * length + k] = factor * real[at];
      }
    });
    return copy ?? real.subarray(offset + periodOffsets[0], offset + periodOffsets[0] + length);
  };
  const sampleTime = options.sampleTime ?? timing.sampleTime;
  return {
    label: selector.trim(),
    ...(sampleTime !== undefined && { sampleTime }),
    samples: offsetsOf(experiments).map((first) =>
      offsetsOf(channels).map((offset) => signal(first + offset)),
    ),
    warnings: reading.warnings,
  };
}
