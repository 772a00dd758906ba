// What dSPACE, Simulink and `timeseries` say about a signal in the fields around it.
import { limits } from '../../base/limits.ts';
import { timingOf, secondsPerUnit, type Timing } from '../records/timing.ts';
import { elementCount } from '../variables/naming.ts';
import { SECONDS } from './lti-object.ts';
import type { MatReading } from './reading.ts';
import {
  computed,
  fieldsOf,
  isEmpty,
  scalarOf,
  textOf,
  type Fields,
  type MatValue,
  type Numeric,
} from './values.ts';

const LONGEST_LABEL = 200;
const MOST_SAMPLES = limits.inflatedBytes / 8;

/** "position [mm]", from a struct's own name and unit. */
export function labelIn(fields: Fields): string {
  const text = (...names: string[]): string =>
    names
      .map((name) => textOf(fields.get(name)).slice(0, LONGEST_LABEL))
      .find((each) => each !== '') ?? '';
  const [name, unit] = [
    text('Name', 'name', 'label', 'Label'),
    text('Unit', 'unit', 'Units', 'units'),
  ];
  return `${name} ${unit && `[${unit}]`}`.trim();
}

export interface Clock {
  readonly times: Numeric;
  readonly seconds: number;
}

/**
 * The time stamps of the signal in `own`, which lie one level up: dSPACE has `Y(k).Data` with
 * `X(XIndex).Data`, and Simulink `signals(k).values` with `time`.
 */
export function clockOf(own: Fields, field: string, outer: Fields): Clock | undefined {
  let [times, unit]: [MatValue | undefined, string] = [undefined, ''];
  if (field === 'values' && outer.has('signals')) times = outer.get('time');
  const [axes, index] = [outer.get('X'), scalarOf(own.get('XIndex')) ?? 0];
  if (field === 'Data' && axes?.kind === 'struct' && Number.isInteger(index)) {
    if (index < 1 || index > elementCount(axes.shape)) return undefined;
    const axis = axes.fields(index - 1);
    [times, unit] = [axis.get('Data'), textOf(axis.get('Unit'))];
  }
  const seconds = unit === '' ? 1 : secondsPerUnit(unit);
  return times?.kind === 'numeric' && seconds ? { times, seconds } : undefined;
}

/** Judges each vector of time stamps once, however many signals share it. */
export function timekeeper(
  reading: MatReading,
): (signal: Numeric, clock: Clock | undefined, name: string) => Timing {
  const known = new Map<Numeric, Timing>();
  return (signal, clock, name) => {
    if (!clock || elementCount(clock.times.shape) !== Math.max(...signal.shape)) return {};
    const { times, seconds } = clock;
    const timing =
      known.get(times) ?? timingOf(times.read().real, seconds, `the time of ${name}`, reading);
    known.set(times, timing);
    return timing;
  };
}

/** The data and time of a `timeseries`, which keeps only the start and step of an even time. */
export function timeseriesParts(
  fields: Fields,
): { data: Numeric; clock: Clock; label: string } | undefined {
  const info = fieldsOf(fields.get('TimeInfo'));
  const data = fields.get('Data_');
  const seconds = SECONDS.get(textOf(info.get('Units')) || 'seconds');
  if (data?.kind !== 'numeric' || isEmpty(data) || !seconds) return undefined;
  const [start, step, length] = ['Start_', 'Increment_', 'Length'].map(
    (name) => scalarOf(info.get(name)) ?? NaN,
  );
  const listed = [fields.get('Time_'), info.get('Time_')].find((value) => !isEmpty(value));
  const even = (): Float64Array => new Float64Array(length).map((_, k) => start + k * step);
  const isEven = Number.isFinite(start + step) && data.shape.includes(length);
  const times =
    listed ?? (isEven && length <= MOST_SAMPLES ? computed([length, 1], even) : undefined);
  if (times?.kind !== 'numeric') return undefined;
  const label = labelIn(new Map([...fields, ...fieldsOf(fields.get('DataInfo'))]));
  return { data, clock: { times, seconds }, label };
}
