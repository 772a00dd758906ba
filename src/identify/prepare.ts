import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { counted, figure, range, toHz, toRadPerSecond } from '../base/numbers.ts';
import type { FrequencyResponse } from '../lti/frequency-response.ts';
import { delayBetweenLines } from './asymptotes.ts';
import { highest, lowest, sliceLines, withoutDelay, type Lines } from './lines.ts';
import { estimateNoise, leakyLines, signalRange, type NoiseEstimate } from './noise.ts';

export interface FitOptions {
  /** The states of the model in all: rigid body included, delay not. Chosen if absent. */
  readonly order?: number;
  /** In seconds. Found if absent. */
  readonly delay?: number;
  /** The number of poles exactly at 0. Found if absent. */
  readonly integrators?: 0 | 1 | 2;
  /** The lines to fit. If absent, all but those at either end that are only noise. */
  readonly bandHz?: readonly [number, number];
}

const MIN_LINES = 5;
/** Beyond these sizes, squares of the values or frequencies would leave double precision. */
const VALUE_RANGE = 1e100;
const FREQUENCY_RANGE = 1e15;

export const hzText = (radPerSecond: number): string => `${figure(toHz(radPerSecond))} Hz`;

export function checkOptions({ order, delay, integrators, bandHz }: FitOptions): void {
  if (order !== undefined && !(Number.isInteger(order) && order >= 0 && order <= limits.fitOrder)) {
    throw new InputError(
      `The fit's order must be a whole number from 0 to ${limits.fitOrder}, not ${order}.`,
    );
  }
  if (delay !== undefined && !(delay >= 0 && Number.isFinite(delay))) {
    throw new InputError(`The delay must be 0 or more seconds, not ${delay}.`);
  }
  if (integrators !== undefined && ![0, 1, 2].includes(integrators)) {
    throw new InputError(`The number of integrators must be 0, 1 or 2, not ${integrators}.`);
  }
  if (order !== undefined && integrators !== undefined && order < integrators) {
    throw new InputError(
      `The fit's order counts the integrators too: raise it from ${order} to at least ${integrators}.`,
    );
  }
  if (bandHz && !(bandHz[0] >= 0 && bandHz[0] < bandHz[1])) {
    throw new InputError(
      `The band must rise from 0 Hz or more, not run from ${bandHz[0]} to ${bandHz[1]} Hz: give it as LOW,HIGH.`,
    );
  }
}

function checkResponse({ frequencyHz, outputs, inputs, values }: FrequencyResponse): void {
  if (outputs !== 1 || inputs !== 1) {
    throw new InputError(
      `The response has ${counted(outputs, 'output')} and ${counted(inputs, 'input')}, and the ` +
        'fit takes one of each: fit one entry, or design from a model.',
    );
  }
  const inRange = (size: number, limit: number): boolean =>
    size === 0 || (size > 1 / limit && size < limit);
  for (let k = 0; k < frequencyHz.length; k++) {
    const hz = frequencyHz[k];
    if (!inRange(hz, FREQUENCY_RANGE) || (k > 0 && hz <= frequencyHz[k - 1])) {
      throw new InputError(
        `Point ${k + 1} of the response is at ${hz} Hz: frequencies must rise, from 0 to below ${figure(FREQUENCY_RANGE)} Hz.`,
      );
    }
    if (hz > 0 && !inRange(Math.abs(values[2 * k]) + Math.abs(values[2 * k + 1]), VALUE_RANGE)) {
      throw new InputError(
        `The response at ${figure(hz)} Hz is not a number of usable size: remove that line, or check the units.`,
      );
    }
  }
}

function usableLines(response: FrequencyResponse, options: FitOptions, remarks: string[]): Lines {
  const { frequencyHz, values } = response;
  const [low, high] = options.bandHz ?? [0, Infinity];
  const inBand = range(frequencyHz.length).filter(
    (k) => frequencyHz[k] >= low && frequencyHz[k] <= high,
  );
  const moving = inBand.filter((k) => frequencyHz[k] > 0);
  const kept = moving.filter((k) => values[2 * k] !== 0 || values[2 * k + 1] !== 0);
  if (moving.length < inBand.length) remarks.push('The line at 0 Hz was left out.');
  if (kept.length < moving.length) {
    remarks.push(`Left out ${counted(moving.length - kept.length, 'line')} with a value of zero.`);
  }
  if (kept.length < MIN_LINES) {
    const [where, cure] = options.bandHz
      ? [`from ${figure(low)} to ${figure(high)} Hz`, 'widen the band']
      : ['above 0 Hz', 'measure more lines'];
    throw new InputError(
      `The response has ${counted(kept.length, 'non-zero point')} ${where}, and a fit needs at ` +
        `least ${MIN_LINES} to have no more unknowns than points: ${cure}.`,
    );
  }
  const omega = new Float64Array(kept.length).map((_, i) => toRadPerSecond(frequencyHz[kept[i]]));
  return {
    omega,
    values: new Float64Array(2 * kept.length).map((_, i) => values[2 * kept[i >> 1] + (i & 1)]),
  };
}

/** The lines worth fitting with their noise, the frequencies of lone spikes, and what was left out. */
export function prepareLines(
  response: FrequencyResponse,
  options: FitOptions,
): NoiseEstimate & { remarks: string[] } {
  checkResponse(response);
  const remarks: string[] = [];
  const usable = usableLines(response, options, remarks);
  const smooth = withoutDelay(usable, delayBetweenLines(usable));
  const { lines: all, spikes } = estimateNoise(usable, smooth);
  if (options.bandHz) return { lines: all, spikes, remarks };
  const [firstClear, end] = signalRange(all);
  const start = Math.max(firstClear, leakyLines(all, smooth));
  if (end - start < MIN_LINES) {
    throw new InputError(
      'The response scatters from line to line like pure noise: check its columns and units, ' +
        'measure with more excitation or closer lines, or give the band to fit it as it is.',
    );
  }
  const lines = sliceLines(all, start, end);
  const leftOut = (count: number, where: string): void => {
    if (count > 0)
      remarks.push(`Left out ${counted(count, 'line')} ${where}, where the data are only noise.`);
  };
  leftOut(start, `below ${hzText(lowest(lines))}`);
  leftOut(all.omega.length - end, `above ${hzText(highest(lines))}`);
  const inBand = spikes.filter((omega) => omega >= lowest(lines) && omega <= highest(lines));
  return { lines, spikes: inBand, remarks };
}

/** The highest order for which the poles, zeros, gain and delay do not outnumber the points. */
export function highestOrder(points: number, { order, delay, integrators }: FitOptions): number {
  const [known, others] = [integrators ?? 0, delay === undefined ? 2 : 1];
  const most = Math.min(limits.fitOrder, known + Math.floor((points - others) / 2));
  if (order !== undefined && order > most) {
    throw new InputError(
      `A fit of order ${order} has ${2 * (order - known) + others} unknowns, more than the ` +
        `${points} points it would rest on: lower the fit's order to ${most} or less, or measure more lines.`,
    );
  }
  return most;
}
