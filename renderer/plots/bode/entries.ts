import { toDecibels, toDegrees } from '../../../src/base/numbers.ts';
import type { FrequencyResponse } from '../../../src/lti/frequency-response.ts';
import { firstAtLeast } from '../../../src/plot/samples.ts';
import type { ResponseTrace, Samples } from '../types.ts';
import { alignPhase, magnitudeDistance, unwrapPhase } from './phase.ts';

export interface Entry {
  readonly output: number;
  readonly input: number;
}

export type Quantity = 'magnitude' | 'phase';

/** A model that is typically further from the data than this describes something else. */
const SAME_SYSTEM_DECIBELS = 12;

const cache = new WeakMap<object, Map<string, Samples>>();

function cached(owner: object, key: string, compute: () => Samples): Samples {
  const known = cache.get(owner) ?? new Map<string, Samples>();
  const samples = known.get(key) ?? compute();
  cache.set(owner, known.set(key, samples));
  return samples;
}

function mapEntry(
  { frequencyHz, outputs, inputs, values }: FrequencyResponse,
  { output, input }: Entry,
  convert: (re: number, im: number) => number,
): Samples {
  // A line at 0 Hz has no place on a log axis.
  const first = firstAtLeast(frequencyHz, Number.MIN_VALUE);
  const x = frequencyHz.subarray(first);
  const y = new Float64Array(x.length);
  for (let i = 0; i < y.length; i++) {
    const at = 2 * (((first + i) * outputs + output) * inputs + input);
    const size = Math.abs(values[at]) + Math.abs(values[at + 1]);
    y[i] = size > 0 && size < Infinity ? convert(values[at], values[at + 1]) : NaN;
  }
  return { x, y };
}

const magnitudeOf = ({ response }: ResponseTrace, entry: Entry): Samples =>
  cached(response, `magnitude ${entry.output} ${entry.input}`, () =>
    mapEntry(response, entry, (re, im) => toDecibels(Math.hypot(re, im))),
  );

function ownPhase(trace: ResponseTrace, entry: Entry): Samples {
  const isMeasured = trace.role === 'data';
  return cached(
    trace.response,
    `phase ${entry.output} ${entry.input} ${String(isMeasured)}`,
    () => {
      const { x, y } = mapEntry(trace.response, entry, (re, im) => toDegrees(Math.atan2(im, re)));
      return { x, y: unwrapPhase(magnitudeOf(trace, entry), y, isMeasured) };
    },
  );
}

/** The model that describes a measurement, if one does. */
function modelOf(
  data: ResponseTrace,
  traces: readonly ResponseTrace[],
  entry: Entry,
): ResponseTrace | undefined {
  const models = traces.filter(({ role = 'model' }) => role === 'model');
  const distances = models.map((model) =>
    magnitudeDistance(magnitudeOf(data, entry), magnitudeOf(model, entry)),
  );
  const least = Math.min(...distances);
  return least <= SAME_SYSTEM_DECIBELS ? models[distances.indexOf(least)] : undefined;
}

/** By measured phase, its latest alignment. */
const alignments = new WeakMap<Samples, { reference: Samples; aligned: Samples }>();

function phaseOf(trace: ResponseTrace, traces: readonly ResponseTrace[], entry: Entry): Samples {
  const own = ownPhase(trace, entry);
  const model = trace.role === 'data' ? modelOf(trace, traces, entry) : undefined;
  if (!model) return own;
  const reference = ownPhase(model, entry);
  const known = alignments.get(own);
  if (known?.reference === reference) return known.aligned;
  const aligned = { x: own.x, y: alignPhase(own, reference) };
  alignments.set(own, { reference, aligned });
  return aligned;
}

/** One entry of every response that has it, by trace id. A bound limits only the magnitude. */
export function entryCurves(
  responses: readonly ResponseTrace[],
  entry: Entry,
  quantity: Quantity,
): Map<string, Samples> {
  const traces = responses.filter(
    ({ response, role }) =>
      entry.output < response.outputs &&
      entry.input < response.inputs &&
      (quantity === 'magnitude' || role !== 'bound'),
  );
  return new Map(
    traces.map((trace) => [
      trace.id,
      quantity === 'magnitude' ? magnitudeOf(trace, entry) : phaseOf(trace, traces, entry),
    ]),
  );
}

export const entryName = ({ output, input }: Entry): string =>
  `In ${input + 1} → Out ${output + 1}`;
