// The properties of an `frd`, `ss`, `tf` or `zpk` object, whichever release or program saved it.
import type { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { range } from '../../base/numbers.ts';
import { quoted } from '../../base/phrases.ts';
import { Reading } from '../table/reading.ts';
import { elementCount } from '../variables/naming.ts';
import {
  fieldsOf,
  isEmpty,
  scalarOf,
  textOf,
  type Fields,
  type MatValue,
  type Numeric,
} from './values.ts';

export const SECONDS = new Map([
  ['nanoseconds', 1e-9],
  ['microseconds', 1e-6],
  ['milliseconds', 1e-3],
  ['seconds', 1],
  ['minutes', 60],
  ['hours', 3600],
  ['days', 86_400],
  ['weeks', 604_800],
]);

/** Octave's sample time for a static gain. */
const STATIC = -2;

export class LtiObject {
  readonly className: string;
  readonly name: string;
  /** The file and the variable. */
  readonly subject: string;
  private readonly properties: Fields;

  /**
   * Old releases and Octave keep timing in a parent `lti`. New ones keep the numbers in `data`, and
   * end their own names in an underscore. Spelling varies in case, so all is looked up in lower case.
   */
  constructor(className: string, own: Fields, data: Fields, file: string, name: string) {
    this.className = className;
    this.name = name;
    this.subject = `${file}, variable ${name}`;
    this.properties = new Map(
      [...fieldsOf(own.get('lti')), ...own, ...data].map(([key, value]) => [
        key.toLowerCase().replace(/_$/, ''),
        value,
      ]),
    );
  }

  error(problem: string): InputError {
    return new Reading(this.subject, {}).error(problem);
  }

  unknownLayout(what: string): InputError {
    const getter = this.className === 'frd' ? 'frdata' : 'ssdata';
    return this.error(
      `this ${this.className} object does not store its ${what} in a known way: save the arrays that ${getter} gives`,
    );
  }

  /** The first of the alternative names that the object has. */
  get(...names: string[]): MatValue | undefined {
    return names.map((name) => this.properties.get(name)).find((value) => value !== undefined);
  }

  /** Old releases wrap each matrix in a cell. */
  numeric(value: MatValue | undefined, what: string): Numeric {
    const inner = value?.kind === 'cell' && elementCount(value.shape) === 1 ? value.item(0) : value;
    if (inner?.kind !== 'numeric') throw this.unknownLayout(what);
    return inner;
  }

  reals(value: MatValue | undefined, what: string): Float64Array {
    const { real, imag } = this.numeric(value, what).read();
    if (real.every(Number.isFinite) && !imag?.some((part) => part !== 0)) return real;
    throw this.error(`not all numbers in its ${what} are real and finite: correct them`);
  }

  requireChannels(outputs: number, inputs: number): void {
    if (outputs * inputs > 0 && Math.max(outputs, inputs) <= limits.channels) return;
    throw this.error(`it is ${outputs}×${inputs}: give it 1 to ${limits.channels} channels a side`);
  }

  get secondsPerUnit(): number {
    const unit = textOf(this.get('timeunit')) || 'seconds';
    const seconds = SECONDS.get(unit);
    if (seconds) return seconds;
    throw this.error(`its time unit is ${quoted(unit)}: convert it with chgTimeUnit to seconds`);
  }

  /** In seconds; `null` in continuous time. */
  get sampleTime(): number | null {
    const written = scalarOf(this.get('ts', 'tsam'));
    if (written === undefined) throw this.unknownLayout('sample time');
    if (written === 0 || written === STATIC) return null;
    const seconds = written * this.secondsPerUnit;
    if (seconds > 0 && seconds < Infinity) return seconds;
    throw this.error(
      'it is in discrete time but gives no sample time: set its Ts and save it again',
    );
  }

  /** The whole delay of each channel in seconds, by column. Discrete objects count theirs in samples. */
  delays(outputs: number, inputs: number): number[] {
    const record = this.get('delay');
    const fields = fieldsOf(record);
    if (record && !fields.has('Input')) throw this.unknownLayout('delays');
    if (!isEmpty(fields.get('Internal') ?? this.get('internaldelay'))) {
      throw this.error(
        'it has internal delays: replace them with pade or absorbDelay, or save its frd',
      );
    }
    const [atInput, atOutput, between] = [
      { count: inputs, value: fields.get('Input') ?? this.get('inputdelay', 'td') },
      { count: outputs, value: fields.get('Output') ?? this.get('outputdelay') },
      { count: outputs * inputs, value: fields.get('IO') ?? this.get('iodelay', 'iodelaymatrix') },
    ].map(({ count, value }) => {
      const delays = isEmpty(value) ? [0] : this.reals(value, 'delays');
      if (delays.length !== 1 && delays.length !== count) throw this.unknownLayout('delays');
      return (k: number): number => delays[k % delays.length];
    });
    const unit = this.sampleTime ?? this.secondsPerUnit;
    const totals = range(outputs * inputs).map(
      (k) => unit * (atInput(Math.floor(k / outputs)) + atOutput(k % outputs) + between(k)),
    );
    if (totals.every((total) => total >= 0 && total < Infinity)) return totals;
    throw this.error('a delay is negative or infinite: correct it');
  }
}
