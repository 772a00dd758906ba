import { range } from '../base/numbers.ts';
import { solve } from '../linalg/lu.ts';
import { Matrix } from '../linalg/matrix.ts';
import { svd } from '../linalg/svd.ts';
import type { Scales } from './channels.ts';

/** A gain whose singular values span more than this is singular, as far as a measurement can tell. */
const MAX_CONDITION = 1e3;
/** A diagonal entry below this share of its row's largest is no measure of that axis's gain. */
const WEAK_DIAGONAL = 0.1;

/**
 * The input matrix T, in the user's units, for which gain·T is diagonal and keeps the gain's own
 * diagonal. Spare inputs are shared out by least effort. `gain` is in scaled units. There is none
 * where the inputs cannot move each output on its own.
 */
export function decouplingOf(gain: Matrix, scales: Scales): Matrix | null {
  if (gain.rows > gain.columns) return null;
  // Rows of one size: outputs may differ in their number of integrators, and so in their unit of time.
  const even = Matrix.from(
    gain.toRows().map((row) => row.map((value) => value / (Math.hypot(...row) || 1))),
  );
  const { values } = svd(even);
  if (!(values[0] < MAX_CONDITION * values[values.length - 1])) return null;
  const kept = range(even.rows).map((i) => {
    const peak = even.slice([i, i + 1]).maxAbs();
    return Math.abs(even.get(i, i)) > WEAK_DIAGONAL * peak ? even.get(i, i) : peak;
  });
  return even.T.times(solve(even.times(even.T), Matrix.diagonal(kept))).map(
    (value, i, j) => (value * scales.inputs[j]) / scales.inputs[i],
  );
}
