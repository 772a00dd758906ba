// Welch's method: Hann windows that overlap by half.
import { InputError } from '../../base/errors.ts';
import { range, smallest, sum } from '../../base/numbers.ts';
import { counted, figure } from '../../base/phrases.ts';
import { linesInBand, type Averaging, type Spectra } from './averaging.ts';
import { MOST_LINES } from './excited-lines.ts';
import { lineCount, realTransform } from './fourier.ts';
import { drivesOf, lengthsOf, type Channel, type Records } from './records.ts';
import { roundStep } from './round-step.ts';
import { SHORTEST_BLOCK, type EstimateOptions } from './settings.ts';
import { detrend } from './trend.ts';

/** The records are this many segments long for each input, which gives about twice as many averages. */
const SEGMENTS_PER_INPUT = 16;
/** The window spreads a signal's offset over the lines below this one. */
const FIRST_LINE = 2;
/** The correlation of two Hann windows that overlap by half. */
const OVERLAP_CORRELATION = 1 / 6;

/** As long as leaves enough averages, and such that the lines fall on round frequencies. */
function defaultSegment(records: Records, period = Infinity): number {
  const [lengths, inputs] = [lengthsOf(records), drivesOf(records).length];
  const longest = Math.min(
    sum(lengths) / (SEGMENTS_PER_INPUT * inputs),
    // Further periods repeat the first, so the segments of one must tell the inputs apart.
    period / (2 * inputs),
    smallest(lengths) / 2,
    2 * MOST_LINES,
  );
  const { sampleRateHz } = records;
  const segment = longest > 0 ? sampleRateHz / roundStep(sampleRateHz / longest, 'up') : 0;
  return Math.max(2 * SHORTEST_BLOCK, Math.round(segment));
}

/** `period` is that of the excitation, where it has one. */
export function welchAveraging(
  records: Records,
  options: EstimateOptions,
  period?: number,
): Averaging {
  const { segment = defaultSegment(records, period), skip = 0 } = options;
  const trend = options.detrend ?? 'linear';
  const [hop, start] = [Math.ceil(segment / 2), skip * segment];
  const lengths = lengthsOf(records);
  const blockCounts = lengths.map((length) => Math.floor((length - start - segment) / hop) + 1);
  const fewest = drivesOf(records).length + 2;
  if (smallest(blockCounts) < 1 || sum(blockCounts) < fewest) {
    const cure = skip ? ', or lower --skip' : options.segment ? ', or shorten --segment' : '';
    throw new InputError(
      `A record of ${counted(smallest(lengths), 'sample')} is too short for ${fewest} overlapping segments of ${segment}: record for longer${cure}.`,
    );
  }
  const stepHz = records.sampleRateHz / segment;
  const lines = linesInBand(
    range(Math.ceil(segment / 2)).slice(FIRST_LINE),
    stepHz,
    options.bandHz,
  );

  const window = Float64Array.from(range(segment), (n) => Math.sin((Math.PI * n) / segment) ** 2);
  const [transform, work] = [realTransform(segment), new Float64Array(segment)];
  const reader = (channels: readonly Channel[]): ((e: number, block: number) => Spectra) => {
    const spectra = channels.map(() => new Float64Array(2 * lineCount(segment)));
    return (experiment, block) => {
      const from = start + block * hop;
      channels.forEach(({ samples }, c) => {
        detrend(samples[experiment].subarray(from, from + segment), trend, work);
        for (let n = 0; n < segment; n++) work[n] *= window[n];
        spectra[c].set(transform(work));
      });
      return spectra;
    };
  };
  const readers = [records.excitations ?? [], records.inputs, records.outputs].map(reader);
  const removed = { none: '', mean: ', each less its mean', linear: ', each less its trend' };
  return {
    method: 'welch',
    blockLength: segment,
    blockCounts,
    groups: lines.map((line) => [line]),
    overlapFactor: 1 + 2 * OVERLAP_CORRELATION ** 2,
    remarks: [
      `Welch's method: ${sum(blockCounts)} Hann segments of ${segment} samples that overlap by half${removed[trend]}. Lines are ${figure(stepHz)} Hz apart; a longer --segment resolves sharper modes, with more noise.`,
    ],
    spectraOf(experiment, block) {
      const [excitations, inputs, outputs] = readers.map((read) => read(experiment, block));
      return { instruments: excitations.length > 0 ? excitations : inputs, inputs, outputs };
    },
  };
}
