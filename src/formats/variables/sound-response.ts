import { limits } from '../../base/limits.ts';
import { figure } from '../../base/phrases.ts';
import { selectPoints, type FrequencyResponse } from '../../lti/frequency-response.ts';
import type { Reading } from '../table/reading.ts';

export const areRisingFrequencies = (values: Float64Array): boolean =>
  values.every((value, k) => value < Infinity && (k === 0 ? value >= 0 : value > values[k - 1]));

/** Refuses what no later step could use. A rigid body has no value at 0 Hz, so that point may go. */
export function soundResponse(
  response: FrequencyResponse,
  subject: string,
  reading: Reading,
): FrequencyResponse {
  const { frequencyHz, outputs, inputs, values } = response;
  if (frequencyHz.length > limits.responsePoints || Math.max(outputs, inputs) > limits.channels) {
    throw reading.error(
      `${subject} has more than ${limits.responsePoints} points or ${limits.channels} channels: export fewer`,
    );
  }
  if (!areRisingFrequencies(frequencyHz))
    throw reading.error(`the frequencies of ${subject} do not rise from 0 or above: sort them`);
  const bad = values.findLastIndex((value) => !Number.isFinite(value));
  if (bad < 0) return response;
  const point = Math.floor(bad / (2 * outputs * inputs));
  if (frequencyHz[point] > 0 || frequencyHz.length === 1) {
    throw reading.error(
      `${subject} is not finite at point ${point + 1} (${figure(frequencyHz[point], 6)} Hz): remove such points`,
    );
  }
  reading.warn(`left out 0 Hz, where ${subject} is not finite`);
  return selectPoints(response, (hz) => hz > 0);
}
