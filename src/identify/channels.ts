// The entries of a response matrix, brought to like size so that no choice depends on their units.
import { largest, range, sum } from '../base/numbers.ts';
import { Matrix } from '../linalg/matrix.ts';
import { magnitudeAt, type Lines, type NoisyLines } from './lines.ts';

const SCALING_PASSES = 100;
const SIZE_SAMPLES = 500;

export interface Channels<Entry extends Lines = NoisyLines> {
  readonly outputs: number;
  readonly inputs: number;
  /** By output, then input, all at the same frequencies. */
  readonly entries: readonly Entry[];
}

/** An entry in the user's units is its scaled value times those of its output and its input. */
export interface Scales {
  readonly outputs: readonly number[];
  readonly inputs: readonly number[];
}

/** The geometric mean of the values that are not zero; 0 if all are. */
function typicalSize({ omega, values }: Lines): number {
  const stride = Math.ceil(omega.length / SIZE_SAMPLES);
  const sizes = omega.map((_, k) => magnitudeAt(values, k)).filter((size) => size > 0);
  const logs = sizes.filter((_, k) => k % stride === 0).map(Math.log);
  return logs.length > 0 ? Math.exp(sum(logs) / logs.length) : 0;
}

export const typicalSizes = ({ outputs, inputs, entries }: Channels<Lines>): Matrix =>
  new Matrix(outputs, inputs, Float64Array.from(entries, typicalSize));

/**
 * Scales that give the rows and columns of a matrix of sizes like norms (Sinkhorn's iteration). That
 * is slow on a nearly diagonal matrix, so it starts from the least-squares fit to the logarithms,
 * which owes nothing to the units. No row or column may be zero.
 */
export function evenScales(sizes: Matrix): Scales {
  const geometric = (all: number[]): number => {
    const logs = all.filter((size) => size > 0).map(Math.log);
    return Math.exp(sum(logs) / logs.length);
  };
  let [outputs, inputs] = [range(sizes.rows).map(() => 1), range(sizes.columns).map(() => 1)];
  for (const sizeOf of [geometric, (all: number[]) => Math.hypot(...all) / Math.sqrt(all.length)]) {
    for (let pass = 0; pass < SCALING_PASSES; pass++) {
      outputs = outputs.map((_, i) => sizeOf(inputs.map((scale, j) => sizes.get(i, j) / scale)));
      inputs = inputs.map((_, j) => sizeOf(outputs.map((scale, i) => sizes.get(i, j) / scale)));
    }
  }
  return { outputs, inputs };
}

/** The indices of the entries that are the largest of their row or of their column. */
export function mainEntries(channels: Channels<Lines>): number[] {
  const sizes = typicalSizes(channels);
  const [rows, columns] = [sizes, sizes.T].map((matrix) => matrix.toRows().map(largest));
  return range(sizes.data.length).filter(
    (at) =>
      sizes.data[at] >= Math.min(rows[Math.floor(at / sizes.columns)], columns[at % sizes.columns]),
  );
}

/** At each line, the Frobenius norm over all entries of some size. */
export function normByLine<Entry extends Lines>(
  { entries }: Channels<Entry>,
  sizeAt: (entry: Entry, k: number, at: number) => number,
): Float64Array {
  const squares = new Float64Array(entries[0].omega.length);
  entries.forEach((entry, at) => {
    for (let k = 0; k < squares.length; k++) squares[k] += sizeAt(entry, k, at) ** 2;
  });
  return squares.map(Math.sqrt);
}

/** Every so many lines, to leave at most `most`. */
export function thinned(channels: Channels, most: number): Channels {
  const stride = Math.ceil(channels.entries[0].omega.length / most);
  const count = Math.ceil(channels.entries[0].omega.length / stride);
  const every = (all: Float64Array): Float64Array =>
    new Float64Array(count).map((_, k) => all[k * stride]);
  const entries = channels.entries.map(({ omega, values, size, noise }) => ({
    omega: every(omega),
    values: new Float64Array(2 * count).map((_, i) => values[2 * (i >> 1) * stride + (i & 1)]),
    size: every(size),
    noise: every(noise),
  }));
  return { ...channels, entries };
}
