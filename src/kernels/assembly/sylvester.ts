// Sylvester equations with quasi-triangular coefficients (Bartels and Stewart).
import { clear, copy, get, offset, set } from './memory';
import { addMultiple, EPSILON, swap, TINY } from './vector';

const WIDTH = 5;
const equations = memory.data(4 * WIDTH * 8, 8);
const unknownOrder = memory.data(4 * 8, 8);
const blockSolution = memory.data(4 * 8, 8);

/** The size of the diagonal block that starts at row k. */
export function blockSize(n: i32, t: usize, k: i32): i32 {
  return k + 1 < n && get(t, (k + 1) * n + k) != 0 ? 2 : 1;
}

/** Gaussian elimination with full pivoting. A pivot below `floor` is raised to it and reported. */
function solveEquations(size: i32, floor: f64, x: usize): bool {
  let regular = true;
  for (let i = 0; i < size; i++) set(unknownOrder, i, i as f64);
  for (let k = 0; k < size; k++) {
    let row = k;
    let column = k;
    for (let i = k; i < size; i++) {
      for (let j = k; j < size; j++) {
        if (abs(get(equations, i * WIDTH + j)) <= abs(get(equations, row * WIDTH + column)))
          continue;
        row = i;
        column = j;
      }
    }
    swap(WIDTH, offset(equations, k * WIDTH), offset(equations, row * WIDTH));
    for (let i = 0; i < size; i++) {
      swap(1, offset(equations, i * WIDTH + k), offset(equations, i * WIDTH + column));
    }
    swap(1, offset(unknownOrder, k), offset(unknownOrder, column));
    const pivot = offset(equations, k * WIDTH + k);
    if (abs(get(pivot, 0)) < floor) {
      set(pivot, 0, floor);
      regular = false;
    }
    for (let i = 1; i < size - k; i++) {
      addMultiple(
        WIDTH - k,
        -get(pivot, i * WIDTH) / get(pivot, 0),
        pivot,
        offset(pivot, i * WIDTH),
      );
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    let value = get(equations, k * WIDTH + 4);
    for (let j = k + 1; j < size; j++) {
      value -= get(equations, k * WIDTH + j) * get(x, get(unknownOrder, j) as i32);
    }
    set(x, get(unknownOrder, k) as i32, value / get(equations, k * WIDTH + k));
  }
  return regular;
}

/**
 * Solves S·X + sign·X·T = C, or S·X·T − X = C where `sign` is 0, for blocks of size 1 or 2.
 * `x` holds C on entry, by rows. Returns false where the equation is singular.
 */
export function solveBlockEquation(
  rows: i32,
  s: usize,
  sStride: i32,
  columns: i32,
  t: usize,
  tStride: i32,
  sign: f64,
  x: usize,
): bool {
  const size = rows * columns;
  let scale: f64 = 0;
  for (let equation = 0; equation < size; equation++) {
    const i = equation / columns;
    const j = equation % columns;
    for (let unknown = 0; unknown < size; unknown++) {
      const k = unknown / columns;
      const l = unknown % columns;
      const left = get(s, i * sStride + k);
      const right = get(t, l * tStride + j);
      const first = sign == 0 ? left * right : j == l ? left : 0;
      const second = sign == 0 ? (equation == unknown ? -1.0 : 0.0) : i == k ? sign * right : 0;
      set(equations, equation * WIDTH + unknown, first + second);
      scale = max(scale, abs(first) + abs(second));
    }
    set(equations, equation * WIDTH + 4, get(x, equation));
  }
  return solveEquations(size, max(EPSILON * scale, TINY), x);
}

/**
 * C ← X with S·X + X·T = C or, if `discrete`, S·X·T − X = C. S is m×m and T is n×n, both in Schur
 * form. `xt` is m×n work space. Returns false where the equation is singular.
 */
export function solveSchurSylvester(
  m: i32,
  s: usize,
  n: i32,
  t: usize,
  discrete: bool,
  c: usize,
  xt: usize,
): bool {
  let regular = true;
  clear(xt, m * n);
  for (let end = m; end > 0;) {
    const rows = end >= 2 ? blockSize(m, s, end - 2) : 1;
    const top = end - rows;
    const diagonal = offset(s, top * m + top);
    for (let i = top; i < end; i++) {
      for (let k = end; k < m; k++) {
        addMultiple(n, -get(s, i * m + k), offset(discrete ? xt : c, k * n), offset(c, i * n));
      }
    }
    for (let left = 0; left < n;) {
      const columns = blockSize(n, t, left);
      for (let i = 0; i < rows; i++) {
        for (let j = 0; j < columns; j++) {
          let value = get(c, (top + i) * n + left + j);
          for (let k = 0; k < rows; k++) {
            const weight = discrete ? get(diagonal, i * m + k) : i == k ? 1.0 : 0.0;
            value -= weight * get(xt, (top + k) * n + left + j);
          }
          set(blockSolution, i * columns + j, value);
        }
      }
      const block = offset(t, left * n + left);
      const sign: f64 = discrete ? 0 : 1;
      if (!solveBlockEquation(rows, diagonal, m, columns, block, n, sign, blockSolution))
        regular = false;
      for (let i = 0; i < rows; i++) {
        const solved = offset(blockSolution, i * columns);
        copy(offset(c, (top + i) * n + left), solved, columns);
        for (let j = 0; j < columns; j++) {
          addMultiple(
            n - left,
            get(solved, j),
            offset(block, j * n),
            offset(xt, (top + i) * n + left),
          );
        }
      }
      left += columns;
    }
    end = top;
  }
  return regular;
}
