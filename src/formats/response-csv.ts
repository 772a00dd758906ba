import { range } from '../base/numbers.ts';
import type { FrequencyResponse } from '../lti/frequency-response.ts';
import { csvComment } from './csv-comment.ts';

/** Beyond this, `G112` could be either of two entries. */
const MOST_ONE_DIGIT = 9;

/** A table that reads back to the same numbers. The notes become comments above the header. */
export function responseToCsv(
  { frequencyHz, outputs, inputs, values, variance, coherence }: FrequencyResponse,
  notes: readonly string[] = [],
): string {
  const size = outputs * inputs;
  const glue = Math.max(outputs, inputs) > MOST_ONE_DIGIT ? '_' : '';
  const entries = range(size).map((k) =>
    size === 1 ? '' : [' G', Math.floor(k / inputs) + 1, (k % inputs) + 1].join(glue),
  );
  const header = [
    'Frequency (Hz)',
    ...entries.flatMap((entry) => [`Real${entry}`, `Imag${entry}`]),
    ...(variance ? entries.map((entry) => `Variance${entry}`) : []),
    ...(coherence ? entries.map((entry) => `Coherence${entry}`) : []),
  ];
  const row = (point: number): number[] => [
    frequencyHz[point],
    ...values.subarray(2 * size * point, 2 * size * (point + 1)),
    ...(variance?.subarray(size * point, size * (point + 1)) ?? []),
    ...(coherence?.subarray(size * point, size * (point + 1)) ?? []),
  ];
  return [
    ...notes.map(csvComment),
    header.join(','),
    ...range(frequencyHz.length).map((point) => row(point).join(',')),
    '',
  ].join('\n');
}
