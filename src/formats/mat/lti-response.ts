// `frd` objects as responses.
import { limits } from '../../base/limits.ts';
import { range, toHz, toRadPerSecond } from '../../base/numbers.ts';
import { quoted } from '../../base/phrases.ts';
import { complex, multiply, polar } from '../../linalg/complex.ts';
import { buildResponse, type FrequencyResponse } from '../../lti/frequency-response.ts';
import type { Model } from '../../lti/state-space.ts';
import { TO_HZ } from '../table/assembly.ts';
import type { FrequencyUnit } from '../table/options.ts';
import { Reading } from '../table/reading.ts';
import { elementCount } from '../variables/naming.ts';
import { soundResponse } from '../variables/sound-response.ts';
import type { LtiObject } from './lti-object.ts';
import { doubtAboutUnit } from './unit-evidence.ts';
import { textOf } from './values.ts';

const FIXED_UNITS = new Map<string, (value: number) => number>([
  ...Object.entries(TO_HZ),
  ['GHz', (value) => value * 1e9],
  ['rpm', (value) => value / 60],
]);

/** The unit as MATLAB takes it, with the time unit written out. */
export function frequencyUnitOf(object: LtiObject): string {
  const labels = ['frequencyunit', 'frequnits', 'units'].map((name) => textOf(object.get(name)));
  const label = labels.find((text) => text !== '') ?? 'rad/TimeUnit';
  const time = textOf(object.get('timeunit')) || 'seconds';
  const unit = label.replace('TimeUnit', time);
  return unit.replace(/^rad\/sec(onds)?$/, 'rad/s').replace(/^(cycles\/seconds|hz)$/, 'Hz');
}

function converter(object: LtiObject, unit: string): (value: number) => number {
  const fixed = FIXED_UNITS.get(unit);
  if (fixed) return fixed;
  const [, turn, time] = /^(rad|cycles)\/(.+)$/.exec(unit) ?? [];
  if (!turn || time !== textOf(object.get('timeunit')))
    throw object.error(`its frequency unit ${quoted(unit)} is not known: give --frequency-unit`);
  const seconds = object.secondsPerUnit;
  return (value) => (turn === 'rad' ? toHz(value) : value) / seconds;
}

/** `given` overrules the object's unit. `models` are the file's own, against which that is checked. */
export function readResponse(
  object: LtiObject,
  given: FrequencyUnit | undefined,
  models: () => ReadonlyMap<string, Model>,
): { response: FrequencyResponse; warnings: string[] } {
  const reading = new Reading(object.subject, {});
  const frequencies = object.numeric(object.get('frequency', 'w'), 'frequencies');
  const data = object.numeric(object.get('response', 'responsedata', 'h'), 'response');
  const [[outputs, inputs], points] = [data.shape, elementCount(frequencies.shape)];
  if (points === 0 || points > limits.responsePoints)
    throw object.error(`it has ${points} points: give it 1 to ${limits.responsePoints}`);
  object.requireChannels(outputs, inputs);
  if (elementCount(data.shape) !== outputs * inputs * points)
    throw object.unknownLayout('response');

  const stated = frequencyUnitOf(object);
  if (given && given !== stated)
    reading.warn(`read its frequencies in ${given}, not ${stated}, as --frequency-unit says`);
  const written = object.reals(frequencies, 'frequencies');
  const order = range(points).sort((a, b) => written[a] - written[b]);
  const inHz = converter(object, given ?? stated);
  const frequencyHz = order.map((point) => inHz(written[point]) + 0);

  const delays = object.delays(outputs, inputs);
  const { real, imag } = data.read();
  const whole = buildResponse(frequencyHz, outputs, inputs, (point, output, input) => {
    const channel = output + input * outputs;
    const at = channel + order[point] * outputs * inputs;
    const value = complex(real[at], imag?.[at]);
    const lag = toRadPerSecond(frequencyHz[point]) * delays[channel];
    return lag === 0 ? value : multiply(value, polar(1, -lag));
  });
  const response = soundResponse(whole, 'the response', reading);
  if (!given && (stated === 'Hz' || stated === 'rad/s')) {
    const doubt = doubtAboutUnit(response, stated, models());
    if (doubt) reading.warn(doubt);
  }
  return { response, warnings: reading.warnings };
}
