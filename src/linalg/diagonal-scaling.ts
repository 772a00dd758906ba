// D·M·D⁻¹ with a positive diagonal D is M in other units.
import { largest, range, smallest } from '../base/numbers.ts';
import { irreducibleBlocks } from './balance.ts';
import { ComplexMatrix, largestSingularValues } from './complex-matrix.ts';
import { abs } from './complex.ts';
import { Matrix } from './matrix.ts';

const MAX_SWEEPS = 50;
/** Balancing ends once no scale changes by more than this share. */
const BALANCED = 1e-3;
/** The search's steps in the logarithm of a scale, and a bound on its rounds. */
const SEARCH = { firstStep: 0.25, lastStep: 1e-3, rounds: 80 } as const;
/** A smaller relative gain may be rounding, and following it would make the result depend on the units. */
const WORTHWHILE = 1e-9;

/** Multiplies row k by the factor and divides column k by it, in place. */
function rescale({ rows: n, data }: ComplexMatrix, k: number, factor: number): void {
  for (let j = 0; j < n; j++) {
    if (j === k) continue;
    for (let part = 0; part < 2; part++) {
      data[2 * (k * n + j) + part] *= factor;
      data[2 * (j * n + k) + part] /= factor;
    }
  }
}

/** Fixes the scales along a spanning tree of the entries, so that no trace of the given units is left. */
function forgetUnits(a: ComplexMatrix): void {
  const reached = [0];
  for (const i of reached)
    for (const k of range(a.rows)) {
      const [row, column] = [abs(a.get(k, i)), abs(a.get(i, k))];
      if (reached.includes(k) || row + column === 0) continue;
      rescale(a, k, row && column ? Math.sqrt(column) / Math.sqrt(row) : column || 1 / row);
      reached.push(k);
    }
}

/** Osborne's iteration toward the least Frobenius norm, in place. */
function balance(a: ComplexMatrix): void {
  const { rows: n, data } = a;
  for (let sweep = 0, change = Infinity; change > BALANCED && sweep < MAX_SWEEPS; sweep++) {
    change = 0;
    for (let k = 0; k < n; k++) {
      let row = 0;
      let column = 0;
      for (let j = 0; j < n; j++) {
        if (j === k) continue;
        row += data[2 * (k * n + j)] ** 2 + data[2 * (k * n + j) + 1] ** 2;
        column += data[2 * (j * n + k)] ** 2 + data[2 * (j * n + k) + 1] ** 2;
      }
      const factor = Math.sqrt(Math.sqrt(column / row));
      if (!(factor > 0 && factor < Infinity)) continue;
      rescale(a, k, factor);
      change = Math.max(change, Math.abs(factor - 1));
    }
  }
}

/**
 * The diagonal blocks of M's block triangular form, each balanced. Together they have M's eigenvalues and
 * its structured singular value, and they are the same for every D·M·D⁻¹.
 */
export function balancedBlocks(M: ComplexMatrix): ComplexMatrix[] {
  const sizes = Matrix.build(M.rows, M.rows, (i, j) => abs(M.get(i, j)));
  return irreducibleBlocks(sizes).map((places) => {
    const block = ComplexMatrix.build(places.length, places.length, (i, j) =>
      M.get(places[i], places[j]),
    );
    forgetUnits(block);
    balance(block);
    return block;
  });
}

/** Lowers the largest singular value by a compass search over the scales. */
function searchedGain(start: ComplexMatrix): number {
  const {
    rows: n,
    data: { length },
  } = start;
  let [best, gain] = [start.data, start.singularValues()[0]];
  let step: number = SEARCH.firstStep;
  for (let round = 0; round < SEARCH.rounds && step > SEARCH.lastStep; round++) {
    const trials = new Float64Array(2 * n * length);
    const trial = (k: number): Float64Array => trials.subarray(k * length, (k + 1) * length);
    for (const k of range(2 * n)) {
      trial(k).set(best);
      rescale(new ComplexMatrix(n, n, trial(k)), k % n, Math.exp(k < n ? step : -step));
    }
    const gains = largestSingularValues(n, n, trials);
    const least = smallest(gains);
    if (least < gain * (1 - WORTHWHILE)) [best, gain] = [trial(gains.indexOf(least)), least];
    else step /= 2;
  }
  return gain;
}

/**
 * An upper bound on the structured singular value μ of M for a diagonal of complex scalars: the largest
 * singular value of D·M·D⁻¹. It holds for any D, so a search that stalls only leaves it less tight.
 */
export const muUpperBound = (M: ComplexMatrix, effort: 'quick' | 'tight'): number =>
  largest(
    balancedBlocks(M).map((block) =>
      effort === 'tight' && block.rows > 1 ? searchedGain(block) : block.singularValues()[0],
    ),
  );
