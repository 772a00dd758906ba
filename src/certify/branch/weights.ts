// The weights under which several cuts together rule out the most: the duals of min over the box of max over
// the cuts. That program has a dozen unknowns and is solved for every box, so a bare tableau serves.
import { range } from '../../base/numbers.ts';
import type { Cut } from '../checker/cuts.ts';

const NEGLIGIBLE = 1e-11;
const MOST_PIVOTS = 60;

/** Of a cut's size: one that varies less is as good as constant. */
const LEAST_MOTION = 1e-6;

/**
 * output − γ·input, measured in how far it moves over the
 * box, so that where no weights succeed, those are chosen that need the fewest halvings to do so.
 */
function excessOf(
  { output, input, motion }: Cut,
  dimensions: number,
  gamma: number,
): { row: number[]; size: number } {
  const row = new Array<number>(dimensions + 1).fill(0);
  let size = 0;
  for (let k = 0; k <= dimensions; k++) {
    row[k] = (k < output.length ? output[k] : 0) - (k < input.length ? gamma * input[k] : 0);
    size += (k === 0 ? LEAST_MOTION : 1) * (motion.output[k] + gamma * motion.input[k]);
  }
  size += Math.max(0, motion.output[0] - gamma * motion.input[0] - row[0]);
  for (let k = 0; k <= dimensions; k++) row[k] /= size;
  return { row, size };
}

function pivot(tableau: number[][], row: number, column: number): void {
  const line = tableau[row];
  const inverse = 1 / line[column];
  line[column] = 1;
  for (let j = 0; j < line.length; j++) line[j] *= inverse;
  for (const other of tableau) {
    const factor = other[column];
    if (other === line || factor === 0) continue;
    other[column] = 0;
    for (let j = 0; j < line.length; j++) other[j] -= factor * line[j];
  }
}

/** Maximizes τ with τ + excess(y − 1) ≤ top and 0 ≤ y ≤ 2, for which the origin is a vertex. */
export function bestWeights(cuts: readonly Cut[], dimensions: number, gamma: number): number[] {
  const excesses = cuts.map((cut) => excessOf(cut, dimensions, gamma));
  const top = 2 + Math.max(...excesses.map(({ row }) => row[0]));
  const last = dimensions + 1;
  const unit = (place: number, value: number, end: number): number[] => {
    const line = new Array<number>(last + 1).fill(0);
    [line[place], line[last]] = [value, end];
    return line;
  };
  const objective = unit(0, -1, 0);
  const tableau = [
    ...excesses.map(({ row }) =>
      row.with(0, 1).concat(row.reduce((a, b) => a + b, top - 2 * row[0])),
    ),
    ...range(dimensions).map((k) => unit(k + 1, 1, 2)),
    objective,
  ];
  // Which constraint's slack each row and column stands for; negative for τ and y.
  const [basic, free] = [range(tableau.length - 1), range(last).map(() => -1)];
  for (let step = 0; step < MOST_PIVOTS; step++) {
    let column = 0;
    for (let j = 1; j < last; j++) if (objective[j] < objective[column]) column = j;
    if (objective[column] > -NEGLIGIBLE) break;
    let [row, least] = [-1, Infinity];
    for (let i = 0; i < basic.length; i++) {
      const ratio = tableau[i][last] / tableau[i][column];
      if (tableau[i][column] > NEGLIGIBLE && ratio < least) [row, least] = [i, ratio];
    }
    if (row < 0) break;
    pivot(tableau, row, column);
    [basic[row], free[column]] = [free[column], basic[row]];
  }
  return excesses.map(({ size }, j) =>
    free.includes(j) ? Math.max(0, objective[free.indexOf(j)]) / size : 0,
  );
}
