// What Welch's method and period averaging have in common: sums of X·Xᴴ over blocks of the records.
import { InputError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { range, sum } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { ComplexMatrix } from '../../linalg/complex-matrix.ts';
import type { EstimateOptions } from './settings.ts';

const SAMPLES_PER_REPORT = 1e6;
const MOST_SUMS = 2 ** 26;

/** A spectrum for each channel, with real and imaginary parts interleaved. */
export type Spectra = readonly Float64Array[];

export interface BlockSpectra {
  /** One per input. They follow the excitation and not the noise. */
  readonly instruments: Spectra;
  readonly inputs: Spectra;
  readonly outputs: Spectra;
}

/** How a method cuts up the records. */
export interface Averaging {
  readonly method: NonNullable<EstimateOptions['method']>;
  /** Samples in a segment or period. */
  readonly blockLength: number;
  /** By experiment. */
  readonly blockCounts: readonly number[];
  /** For each point of the response, the lines of the transform that it averages. */
  readonly groups: readonly (readonly number[])[];
  /** By how much the overlap of blocks raises the variance. */
  readonly overlapFactor: number;
  readonly remarks: readonly string[];
  /** A role that was not recorded is empty. The next call overwrites the result. */
  spectraOf(experiment: number, block: number): BlockSpectra;
}

export interface CrossSpectra {
  readonly blocks: number;
  /** Σ X·Xᴴ at a point, for X = (instruments, inputs, outputs). */
  at(point: number): ComplexMatrix;
}

export function linesInBand(
  lines: readonly number[],
  stepHz: number,
  band: EstimateOptions['bandHz'],
): number[] {
  const [low, high] = band ?? [0, Infinity];
  // An edge that was typed as a line's frequency must not miss it by rounding.
  const slack = 1e-6 * stepHz;
  const kept = lines.filter((k) => k * stepHz >= low - slack && k * stepHz <= high + slack);
  if (kept.length > 0) return kept;
  throw new InputError(
    `No line lies from ${figure(low)} to ${figure(high)} Hz: the records give lines from ${figure(lines[0] * stepHz)} to ${figure(lines[lines.length - 1] * stepHz)} Hz. Change --band.`,
  );
}

function addProducts(
  sums: Float64Array,
  x: Float64Array,
  y: Float64Array,
  lines: Int32Array,
  points: Int32Array,
): void {
  for (let n = 0; n < lines.length; n++) {
    const k = 2 * lines[n];
    const at = 2 * points[n];
    sums[at] += x[k] * y[k] + x[k + 1] * y[k + 1];
    sums[at + 1] += x[k + 1] * y[k] - x[k] * y[k + 1];
  }
}

/** When told to stop, it still takes `fewest` blocks of every experiment, so that each input is seen. */
export function crossSpectra(
  averaging: Averaging,
  size: number,
  fewest: number,
  { onProgress, shouldStop }: Monitor,
): CrossSpectra {
  const { groups, blockCounts, blockLength } = averaging;
  if (groups.length * size * (size + 1) > MOST_SUMS) {
    throw new InputError(
      `${groups.length} lines of so many channels are too much to hold: choose fewer channels, a narrower --band or a shorter --segment.`,
    );
  }
  const lines = Int32Array.from(groups.flat());
  const points = Int32Array.from(groups.flatMap((group, point) => group.map(() => point)));
  const sums = range(size).map((i) => range(i + 1).map(() => new Float64Array(2 * groups.length)));
  const perReport = Math.ceil(SAMPLES_PER_REPORT / blockLength);
  let blocks = 0;
  blockCounts.forEach((count, experiment) => {
    for (let block = 0; block < count && !(block >= fewest && shouldStop?.()); block++) {
      if (blocks++ % perReport === 0) {
        const percent = Math.floor((100 * (blocks - 1)) / sum(blockCounts));
        onProgress?.({ stage: `Averaging the spectra${percent > 0 ? `: ${percent} %` : ''}` });
      }
      const { instruments, inputs, outputs } = averaging.spectraOf(experiment, block);
      const x = [...instruments, ...inputs, ...outputs];
      sums.forEach((row, i) =>
        row.forEach((one, j) => addProducts(one, x[i], x[j], lines, points)),
      );
    }
  });
  return {
    blocks,
    at: (point) =>
      ComplexMatrix.build(size, size, (i, j) => {
        const one = i >= j ? sums[i][j] : sums[j][i];
        return { re: one[2 * point], im: Math.sign(i - j) * one[2 * point + 1] };
      }),
  };
}
