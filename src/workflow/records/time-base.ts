// The sample time, from a flag, a variable or time stamps.
import { InputError } from '../../base/errors.ts';
import { largest, smallest, sum } from '../../base/numbers.ts';
import { figure, quoted } from '../../base/phrases.ts';
import type { ArrayVariable } from '../../formats/data-file.ts';
import { secondsPerUnit, timeScaleOf, timingOf } from '../../formats/records/timing.ts';
import { ChoiceNeeded, shortList } from '../../formats/refusals.ts';
import { readSignals, type NamedFile } from '../../formats/signals.ts';
import { Reading } from '../../formats/table/reading.ts';
import { elementCount, isArray, ownName } from '../../formats/variables/naming.ts';
import { locate } from './channels.ts';
import type { EstimateSettings } from './settings.ts';

/** Sample times that differ by less than this share are those of one clock. */
export const SAME_CLOCK = 1e-3;
const RATE_NAME = /^(f_?s|sampl(e|ing)_?(rate|freq|frequency))$/i;
const TIME_NAME = /^(T_?[se]|dt|sampl(e|ing)_?(time|period))$/i;

export interface TimeBase {
  readonly sampleTime: number;
  readonly warnings: string[];
}

export function commonSampleTime(times: readonly number[], origin: string): number {
  const [low, high] = [smallest(times), largest(times)];
  if (low === high) return low;
  if (high - low <= SAME_CLOCK * low) return sum(times) / times.length;
  throw new InputError(
    `By ${origin}, the sample rate is both ${figure(1 / high, 7)} and ${figure(1 / low, 7)} Hz: use records of one rate, or give it with --sample-rate.`,
  );
}

const scalarsIn = (files: readonly NamedFile[]): ArrayVariable[] =>
  files
    .flatMap(({ file }) => file.variables.filter(isArray))
    .filter(({ shape, isComplex }) => !isComplex && elementCount(shape) === 1);

function sampleTimeIn(variable: ArrayVariable, isRate: boolean): number {
  const [value] = variable.read().real;
  if (value > 0 && value < Infinity) return isRate ? 1 / value : value;
  throw new InputError(`${variable.name} is ${value}: give --sample-rate as a number.`);
}

function fromVariable(files: readonly NamedFile[], name: string, asRate: boolean): TimeBase {
  const scalars = scalarsIn(files);
  const exact = scalars.filter((each) => each.name === name);
  const found = exact.length > 0 ? exact : scalars.filter((each) => ownName(each) === name);
  if (found.length === 0) {
    const names = [...new Set(scalars.map((each) => each.name))];
    throw new ChoiceNeeded(
      `${asRate ? '--sample-rate' : '--sample-time'}: no single number is called ${quoted(name)}: give a number without a unit${names.length > 0 ? `, or one of ${shortList(names, 'or')}` : ''}.`,
    );
  }
  const isReversed = (asRate ? TIME_NAME : RATE_NAME).test(ownName(found[0]));
  const times = found.map((each) => sampleTimeIn(each, asRate !== isReversed));
  return {
    sampleTime: commonSampleTime(times, name),
    warnings: isReversed
      ? [`Took ${name} as the sample ${asRate ? 'time' : 'rate'}, by name.`]
      : [],
  };
}

function fromStamps(files: readonly NamedFile[], selector: string, unit?: string): TimeBase {
  const warnings: string[] = [];
  const times = locate(files, selector, '--time').selections.flatMap(
    ({ source, variable, factor }) => {
      const reading = new Reading(source.name, {});
      const named = factor === 1 ? timeScaleOf(ownName(variable)) : 1;
      const scale = (unit ? secondsPerUnit(unit) : named) ?? null;
      // Whatever the file takes for its time is beside the point here.
      const { samples } = readSignals([source], selector, { sampleTime: 1 });
      const steps = samples.flat().map((stamps) => {
        const { sampleTime, unevenTime } = timingOf(
          stamps,
          scale,
          `the time in ${selector}`,
          reading,
        );
        if (sampleTime !== undefined) return sampleTime;
        throw new InputError(
          unevenTime ?? `${source.name}: ${selector} does not look like seconds: give --time-unit.`,
        );
      });
      warnings.push(...reading.warnings);
      return steps;
    },
  );
  return { sampleTime: commonSampleTime(times, selector), warnings };
}

/** As the user has stated it, if at all. */
export function statedTimeBase(
  files: readonly NamedFile[],
  { sampleRateHz, sampleTime, time, timeUnit }: EstimateSettings,
): TimeBase | undefined {
  if ([sampleRateHz, sampleTime, time].filter((each) => each !== undefined).length > 1)
    throw new InputError('Give only one of --sample-rate, --sample-time and --time.');
  if (time !== undefined) return fromStamps(files, time, timeUnit);
  if (timeUnit) throw new InputError('--time-unit goes with --time: name the time stamps.');
  const [stated, asRate] = [sampleRateHz ?? sampleTime, sampleRateHz !== undefined];
  if (typeof stated === 'string') return fromVariable(files, stated, asRate);
  return stated ? { sampleTime: asRate ? 1 / stated : stated, warnings: [] } : undefined;
}

/** From variables such as `fs` or `Ts`, which must agree. */
export function guessedTimeBase(files: readonly NamedFile[]): TimeBase {
  const found = scalarsIn(files).filter((each) =>
    [RATE_NAME, TIME_NAME].some((name) => name.test(ownName(each))),
  );
  if (found.length === 0) {
    throw new ChoiceNeeded(
      'The records do not tell their sample rate: give --sample-rate in Hz, or --time with --time-unit.',
    );
  }
  const names = shortList([...new Set(found.map(({ name }) => name))], 'and');
  const times = found.map((each) => sampleTimeIn(each, RATE_NAME.test(ownName(each))));
  const sampleTime = commonSampleTime(times, names);
  return {
    sampleTime,
    warnings: [
      `Took the sample rate, ${figure(1 / sampleTime, 7)} Hz, from ${names}: --sample-rate sets it.`,
    ],
  };
}
