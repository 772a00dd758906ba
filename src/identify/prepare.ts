import { InputError } from '../base/errors.ts';
import { largest, median, range, smallest, toHz, toRadPerSecond } from '../base/numbers.ts';
import { counted, figure } from '../base/phrases.ts';
import type { FrequencyResponse } from '../lti/frequency-response.ts';
import { delayBetweenLines } from './asymptotes.ts';
import { evenScales, mainEntries, typicalSizes, type Channels, type Scales } from './channels.ts';
import { highest, lowest, sliceLines, withoutDelay, type Lines } from './lines.ts';
import { clearStretch, leakyLines, signalRange } from './noise.ts';
import type { FitOptions } from './options.ts';
import { INCOHERENT, withNoise, type Measurement, type StatedLines } from './trust.ts';

const MIN_LINES = 5;
/** A model's unknowns grow with the channels, and the work with their cube. */
const MAX_ENTRIES = 400;
/** A discrete-time fit uses the lines below this share of the sample rate: just short of half. */
const HIGHEST_SAMPLED = 0.4995;
/** Beyond these sizes, squares of the values or frequencies would leave double precision. */
const VALUE_RANGE = 1e100;
const FREQUENCY_RANGE = 1e15;

export const hzText = (radPerSecond: number): string => `${figure(toHz(radPerSecond))} Hz`;

function checkResponse(response: FrequencyResponse): void {
  const { frequencyHz, outputs, inputs, values } = response;
  const entries = outputs * inputs;
  if (entries > MAX_ENTRIES) {
    throw new InputError(
      `The response has ${counted(outputs, 'output')} and ${counted(inputs, 'input')}, and the ` +
        `fit takes at most ${MAX_ENTRIES} entries: choose the channels that the controller will use.`,
    );
  }
  for (const name of ['variance', 'coherence'] as const) {
    const count = response[name]?.length ?? values.length / 2;
    if (count !== values.length / 2) {
      throw new InputError(
        `The response has ${counted(values.length / 2, 'value')} but a ${name} for ${count}: give one for each, or none.`,
      );
    }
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
    for (let i = 2 * k * entries; hz > 0 && i < 2 * (k + 1) * entries; i += 2) {
      if (inRange(Math.abs(values[i]) + Math.abs(values[i + 1]), VALUE_RANGE)) continue;
      throw new InputError(
        `The response at ${figure(hz)} Hz is not a number of usable size: remove that line, or check the units.`,
      );
    }
  }
}

/** The indices of the points that a fit can use. */
function usablePoints(
  response: FrequencyResponse,
  options: FitOptions,
  remarks: string[],
): number[] {
  const { frequencyHz, values } = response;
  const width = 2 * response.outputs * response.inputs;
  const [low, high] = options.bandHz ?? [0, Infinity];
  const inBand = range(frequencyHz.length).filter(
    (k) => frequencyHz[k] >= low && frequencyHz[k] <= high,
  );
  const moving = inBand.filter((k) => frequencyHz[k] > 0);
  const kept = moving.filter((k) =>
    values.subarray(k * width, (k + 1) * width).some((part) => part !== 0),
  );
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
  const rate = options.sampleRateHz ?? Infinity;
  const sampled = kept.filter((k) => frequencyHz[k] < HIGHEST_SAMPLED * rate);
  if (sampled.length < MIN_LINES) {
    throw new InputError(
      `The response has ${counted(sampled.length, 'point')} below half the sample rate of ${figure(rate)} Hz, ` +
        `and a fit needs at least ${MIN_LINES}: give --discrete the rate in Hz, not the sample time.`,
    );
  }
  if (sampled.length < kept.length) {
    remarks.push(
      `Left out ${counted(kept.length - sampled.length, 'line')} from half the sample rate up.`,
    );
  }
  return sampled;
}

function channelsAt(
  response: FrequencyResponse,
  points: number[],
  scales?: Scales,
): Channels<StatedLines> {
  const { frequencyHz, outputs, inputs, values, variance, coherence } = response;
  const omega = Float64Array.from(points, (k) => toRadPerSecond(frequencyHz[k]));
  const entries = range(outputs * inputs).map((at) => {
    const scale = scales ? scales.outputs[Math.floor(at / inputs)] * scales.inputs[at % inputs] : 1;
    const index = (k: number): number => points[k] * outputs * inputs + at;
    return {
      omega,
      values: new Float64Array(2 * points.length).map(
        (_, i) => values[2 * index(i >> 1) + (i & 1)] / scale,
      ),
      variance: variance && omega.map((_, k) => variance[index(k)] / scale ** 2),
      coherence: coherence && omega.map((_, k) => coherence[index(k)]),
    };
  });
  return { outputs, inputs, entries };
}

function scalesOf(channels: Channels<Lines>): Scales {
  if (channels.entries.length === 1) return { outputs: [1], inputs: [1] };
  const sizes = typicalSizes(channels);
  for (const [side, matrix] of [
    ['output', sizes],
    ['input', sizes.T],
  ] as const) {
    const dead = matrix.toRows().findIndex((row) => largest(row) === 0);
    if (dead < 0) continue;
    throw new InputError(
      `The response of ${side} ${dead + 1} is zero throughout: leave that channel out, or measure it again.`,
    );
  }
  return evenScales(sizes);
}

/** Cuts off the lines at either end at which all main entries are only noise. */
function withoutNoisyEnds(
  all: Measurement,
  delay: number,
  remarks: string[],
  warnings: string[],
): Measurement {
  const main = mainEntries(all).map((at) => all.entries[at]);
  const { omega } = main[0];
  const noise = omega.map((_, k) => smallest(main.map((lines) => lines.noise[k])));
  const [firstClear, end] = signalRange(noise);
  const firstCoherent = omega.findIndex((_, k) =>
    main.some(({ coherence }) => !coherence || !(coherence[k] < INCOHERENT)),
  );
  const leaky = main.map((lines) => leakyLines(lines, withoutDelay(lines, delay)));
  const start = largest([firstClear, firstCoherent, ...leaky]);
  if (end - start < MIN_LINES) {
    throw new InputError(
      'The response scatters from line to line like pure noise, or has no coherence: check its columns and units, ' +
        'measure with more excitation or closer lines, or give the band to fit it as it is.',
    );
  }
  const entries = all.entries.map((lines) => ({
    ...sliceLines(lines, start, end),
    variance: lines.variance?.subarray(start, end),
    coherence: lines.coherence?.subarray(start, end),
  }));
  const [low, high] = [lowest(entries[0]), highest(entries[0])];
  const leftOut = (count: number, where: string): void => {
    if (count > 0)
      remarks.push(`Left out ${counted(count, 'line')} ${where}, where the data are only noise.`);
  };
  leftOut(start, `below ${hzText(low)}`);
  leftOut(omega.length - end, `above ${hzText(high)}`);
  const beyond = clearStretch(noise.subarray(end));
  if (beyond !== undefined) {
    warnings.push(
      `Near ${hzText(omega[end + beyond])}, above the lines used, the response stands out of the noise again. That may be a resonance, which the model lacks: take it in with --band, or keep the loop's gain low there.`,
    );
  }
  return { ...all, entries, spikes: all.spikes.filter((spike) => spike >= low && spike <= high) };
}

/** The lines worth fitting, scaled and with their noise, and remarks on what was left out. */
export function prepareLines(
  response: FrequencyResponse,
  options: FitOptions,
): { measurement: Measurement; scales: Scales; remarks: string[]; warnings: string[] } {
  checkResponse(response);
  const [remarks, warnings]: string[][] = [[], []];
  const points = usablePoints(response, options, remarks);
  const scales = scalesOf(channelsAt(response, points));
  const channels = channelsAt(response, points, scales);
  const delay = median(mainEntries(channels).map((at) => delayBetweenLines(channels.entries[at])));
  const all = withNoise(channels, (lines) => withoutDelay(lines, delay));
  const measurement = options.bandHz ? all : withoutNoisyEnds(all, delay, remarks, warnings);
  if (response.variance ?? response.coherence) {
    remarks.push(
      `The lines are weighted by their ${response.variance ? 'variance' : 'coherence'} and their scatter.`,
    );
  }
  return { measurement, scales, remarks, warnings };
}
