import { NumericalError } from '../base/errors.ts';
import { largest, range } from '../base/numbers.ts';
import { ComplexMatrix } from './complex-matrix.ts';
import {
  abs,
  add,
  arg,
  complex,
  conjugate,
  divide,
  multiply,
  polar,
  scale,
  subtract,
  type Complex,
} from './complex.ts';

const MAX_STEPS = 100;
/** Every so many steps the shift is disturbed, as a permutation matrix would cycle for ever. */
const DISTURB_EVERY = 10;

/** The eigenvalue of the last 2×2 block that is nearer to its last entry. */
function wilkinsonShift(a: ComplexMatrix): Complex {
  const k = a.rows - 1;
  const half = scale(subtract(a.get(k - 1, k - 1), a.get(k, k)), 0.5);
  const product = multiply(a.get(k - 1, k), a.get(k, k - 1));
  const square = add(multiply(half, half), product);
  const root = polar(Math.sqrt(abs(square)), arg(square) / 2);
  const [plus, minus] = [add(half, root), subtract(half, root)];
  const larger = abs(plus) > abs(minus) ? plus : minus;
  return abs(larger) > 0 ? subtract(a.get(k, k), divide(product, larger)) : a.get(k, k);
}

/** (x, y) becomes (c·x + s·y, c̄·y − s̄·x). */
const rotated = (c: Complex, s: Complex, x: Complex, y: Complex): Complex[] => [
  add(multiply(c, x), multiply(s, y)),
  subtract(multiply(conjugate(c), y), multiply(conjugate(s), x)),
];

/** With A − shift·I = Q·R by Givens rotations, A becomes R·Q + shift·I in place. */
function qrStep(a: ComplexMatrix, shift: Complex): void {
  const all = range(a.rows);
  const rotations: { i: number; j: number; c: Complex; s: Complex }[] = [];
  for (const k of all) a.set(k, k, subtract(a.get(k, k), shift));
  for (const j of all)
    for (const i of all.slice(j + 1)) {
      const length = Math.hypot(abs(a.get(j, j)), abs(a.get(i, j)));
      if (length === 0) continue;
      const [c, s] = [scale(a.get(j, j), 1 / length), scale(a.get(i, j), 1 / length)];
      rotations.push({ i, j, c, s });
      for (const k of all) {
        const [upper, lower] = rotated(conjugate(c), conjugate(s), a.get(j, k), a.get(i, k));
        a.set(j, k, upper);
        a.set(i, k, lower);
      }
    }
  for (const { i, j, c, s } of rotations)
    for (const k of all) {
      const [left, right] = rotated(c, s, a.get(k, j), a.get(k, i));
      a.set(k, j, left);
      a.set(k, i, right);
    }
  for (const k of all) a.set(k, k, add(a.get(k, k), shift));
}

/**
 * The eigenvalues of a small complex matrix, by shifted QR steps on the full matrix. They are accurate
 * relative to its largest entry, so balance it first. Fails where the iteration does not converge.
 */
export function complexEigenvalues(matrix: ComplexMatrix): Complex[] {
  const size = largest(matrix.data.map(Math.abs)) || 1;
  let a = new ComplexMatrix(
    matrix.rows,
    matrix.rows,
    matrix.data.map((value) => value / size),
  );
  const values: Complex[] = [];
  for (let last = a.rows - 1; last >= 0; last--) {
    const block = a;
    const coupling = (): number => largest(range(last).map((j) => abs(block.get(last, j))));
    for (let step = 1; coupling() > Number.EPSILON; step++) {
      if (step > MAX_STEPS) throw new NumericalError('The eigenvalue iteration did not converge.');
      const disturbance = step % DISTURB_EVERY === 0 ? polar(coupling(), step) : complex(0);
      qrStep(block, add(wilkinsonShift(block), disturbance));
    }
    values.push(scale(block.get(last, last), size));
    a = ComplexMatrix.build(last, last, (i, j) => block.get(i, j));
  }
  return values;
}
