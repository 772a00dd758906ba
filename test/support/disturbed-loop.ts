// A sampled loop simulated step by step, with nothing of the product's spectra in it.
import { range } from '../../src/base/numbers.ts';
import { Matrix } from '../../src/linalg/matrix.ts';

const times = (rows, x) =>
  rows.map((row) => {
    let total = 0;
    for (let k = 0; k < x.length; k++) total += row[k] * x[k];
    return total;
  });

/** The errors by sample, from rest, with disturbances by sample at the plant's `input` or `output`. */
export function disturbedErrors(plant, controller, at, disturbances: number[][]): number[][] {
  const [moves, sees, updates, commands] = [
    [plant.A, plant.B],
    [plant.C],
    [controller.A, controller.B],
    [controller.C, controller.D],
  ].map((blocks) => Matrix.blocks([blocks]).toRows());
  let [x, z] = [moves, updates].map((rows) => rows.map(() => 0));
  return disturbances.map((d) => {
    const error = times(sees, x).map((y, i) => -y - (at === 'output' ? d[i] : 0));
    const both = z.concat(error);
    const force = times(commands, both).map((u, i) => u + (at === 'input' ? d[i] : 0));
    [x, z] = [times(moves, x.concat(force)), times(updates, both)];
    return error;
  });
}

/** Samples by row, as a table with a time column. */
export const recordCsv = (rows: number[][], Ts: number, name = 'd'): string =>
  [
    ['Time (s)', ...range(rows[0].length).map((i) => `${name}${i + 1}`)],
    ...rows.map((row, k) => [(k * Ts).toFixed(7), ...row.map((value) => value.toPrecision(9))]),
  ].join('\n');
