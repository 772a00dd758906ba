import { range, toHz } from '../../base/numbers.ts';
import { counted, figure } from '../../base/phrases.ts';
import { complex, polar, type Complex } from '../../linalg/complex.ts';
import { buildResponse, type FrequencyResponse } from '../../lti/frequency-response.ts';
import type { ColumnChoice } from './pairing.ts';
import type { FrequencyUnit } from './options.ts';
import type { Outline } from './outline.ts';
import { lineLabel, type Reading } from './reading.ts';
import { cellLabel } from './rows.ts';
import type { Units, WrittenResponse } from './units.ts';

export const TO_HZ: Record<FrequencyUnit, (value: number) => number> = {
  Hz: (value) => value,
  kHz: (value) => value * 1e3,
  MHz: (value) => value * 1e6,
  'rad/s': toHz,
};

/** Repeats that stray further than this share from their mean do not measure the same thing. */
const STRAY_SHARE = 0.3;
/** Noise makes repeats stray in part of the band; different responses do so nearly everywhere. */
const NEARLY_ALL = 0.9;
const FEWEST_TO_JUDGE = 10;

/** The response in Hz and complex values, with the points still in the order of the file. */
export function converted(
  { frequency, firsts, seconds }: WrittenResponse,
  { form, frequencyUnit, magnitudeUnit, phaseUnit }: Units,
  choice: ColumnChoice,
  outline: Outline,
  reading: Reading,
): FrequencyResponse {
  const refusal = (problem: string, point: number, column: number): Error =>
    reading.question(problem, cellLabel(outline, outline.rows[point], column));
  // Adding zero turns −0 into 0.
  const frequencyHz = frequency.map((value) => TO_HZ[frequencyUnit](value) + 0);
  const bad = frequencyHz.findIndex((hz) => !(hz >= 0 && hz < Infinity));
  if (bad >= 0) {
    const problem = `a frequency cannot be ${figure(frequencyHz[bad])} Hz: remove the row, or correct --columns`;
    throw refusal(problem, bad, choice.frequency);
  }
  const valueAt = (point: number, pair: number): Complex => {
    const [first, second] = [firsts[pair][point], seconds[pair][point]];
    if (form === 'real-imag') return complex(first, second);
    const gain = magnitudeUnit === 'dB' ? 10 ** (first / 20) : first;
    if (!(gain >= 0 && gain < Infinity)) {
      const problem = `a magnitude in ${String(magnitudeUnit)} cannot be ${figure(first)}: correct it, or give the right --magnitude-unit`;
      throw refusal(problem, point, choice.pairs[pair][0]);
    }
    return polar(gain, phaseUnit === 'deg' ? second * (Math.PI / 180) : second);
  };
  const { inputs, pairs } = choice;
  return buildResponse(frequencyHz, pairs.length / inputs, inputs, (point, output, input) =>
    valueAt(point, output * inputs + input),
  );
}

/** The points of each distinct frequency, by rising frequency. */
function pointsByFrequency(frequencyHz: Float64Array): number[][] {
  const groups: number[][] = [];
  for (const point of range(frequencyHz.length).sort((a, b) => frequencyHz[a] - frequencyHz[b])) {
    const last = groups.at(-1);
    if (last && frequencyHz[last[0]] === frequencyHz[point]) last.push(point);
    else groups.push([point]);
  }
  return groups;
}

function strays(values: Float64Array, mean: Float64Array): boolean {
  let [gap, size] = [0, 0];
  mean.forEach((value, k) => {
    gap = Math.hypot(gap, values[k] - value);
    size = Math.hypot(size, value);
  });
  return gap > STRAY_SHARE * size;
}

/** For each group of n points, the sum of their `size` numbers over n to the given power. */
function pooled(all: Float64Array, groups: number[][], size: number, power: number): Float64Array {
  const sums = new Float64Array(groups.length * size);
  groups.forEach((points, g) => {
    const divisor = points.length ** power;
    for (const point of points) {
      for (let k = 0; k < size; k++) sums[g * size + k] += all[point * size + k] / divisor;
    }
  });
  return sums;
}

/** Sorts the points, and replaces those that share a frequency by their complex mean. */
export function withRisingFrequencies(
  raw: FrequencyResponse,
  { rows }: Outline,
  reading: Reading,
): FrequencyResponse {
  const groups = pointsByFrequency(raw.frequencyHz);
  const size = 2 * raw.outputs * raw.inputs;
  const at = (all: Float64Array, point: number): Float64Array =>
    all.subarray(point * size, (point + 1) * size);
  const values = pooled(raw.values, groups, size, 1);
  let strayCount = 0;
  groups.forEach((points, g) => {
    const mean = at(values, g);
    if (points.length > 1 && points.some((p) => strays(at(raw.values, p), mean))) strayCount++;
  });

  const repeated = groups.filter((points) => points.length > 1);
  if (repeated.length > 0) {
    const [one, other] = repeated[0];
    const example = `${figure(raw.frequencyHz[one], 8)} Hz on ${lineLabel(rows[one])} and ${lineLabel(rows[other])}`;
    if (repeated.length >= FEWEST_TO_JUDGE && strayCount >= NEARLY_ALL * repeated.length) {
      throw reading.error(
        `frequencies repeat with quite different values, such as ${example}: give each response its own file or columns`,
      );
    }
    const count = counted(repeated.length, 'repeated frequency', 'repeated frequencies');
    reading.warn(`averaged the rows of ${count}, such as ${example}`);
  }
  const steps = range(groups.length - 1).map((g) => Math.sign(groups[g + 1][0] - groups[g][0]));
  if (new Set(steps).size > 1) reading.warn('the frequencies are out of order: sorted the rows');
  const frequencyHz = Float64Array.from(groups, ([point]) => raw.frequencyHz[point]);
  const { variance, coherence } = raw;
  return {
    ...raw,
    frequencyHz,
    values,
    // The variance of a mean of n values is their sum over n².
    ...(variance && { variance: pooled(variance, groups, size / 2, 2) }),
    ...(coherence && { coherence: pooled(coherence, groups, size / 2, 1) }),
  };
}
