// Reordering of a real Schur form by direct swaps of neighbouring blocks (Bai and Demmel).
import { makeReflector, reflectLeft, reflectRight } from './householder';
import { get, offset, set } from './memory';
import { standardizeBlock } from './schur';
import { blockSize, solveBlockEquation } from './sylvester';
import { EPSILON } from './vector';

const SWAP_TOLERANCE: f64 = 1000 * EPSILON;
const coupling = memory.data(4 * 8, 8);
const basis = memory.data(8 * 8, 8);

/** Swaps the blocks of sizes `upper` and `lower` at row k. False if that loses accuracy. */
function swapBlocks(
  n: i32,
  t: usize,
  zt: usize,
  k: i32,
  upper: i32,
  lower: i32,
  work: usize,
): bool {
  const size = upper + lower;
  const corner = offset(t, k * n + k);
  let scale: f64 = 0;
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++) scale = max(scale, abs(get(corner, i * n + j)));
  for (let i = 0; i < upper; i++) {
    for (let j = 0; j < lower; j++) set(coupling, i * lower + j, get(corner, i * n + upper + j));
  }
  // With T₁₁·X − X·T₂₂ = T₁₂, the columns of (−X; I) span the lower block's invariant subspace.
  solveBlockEquation(upper, corner, n, lower, offset(corner, upper * n + upper), n, -1, coupling);
  for (let j = 0; j < lower; j++) {
    for (let i = 0; i < upper; i++) set(basis, j * size + i, -get(coupling, i * lower + j));
    for (let i = 0; i < lower; i++) set(basis, j * size + upper + i, i == j ? 1 : 0);
  }
  for (let j = 0; j < lower; j++) {
    const v = offset(basis, j * size + j);
    const tau = makeReflector(size - j, v);
    reflectRight(lower - j - 1, size - j, offset(v, size), size, v, tau);
    reflectLeft(size - j, n - k, offset(corner, j * n), n, v, tau, work);
    reflectRight(k + size, size - j, offset(t, k + j), n, v, tau);
    reflectLeft(size - j, n, offset(zt, (k + j) * n), n, v, tau, work);
  }
  for (let i = lower; i < size; i++) {
    for (let j = 0; j < lower; j++) {
      if (!(abs(get(corner, i * n + j)) <= SWAP_TOLERANCE * scale)) return false;
      set(corner, i * n + j, 0);
    }
  }
  if (lower == 2) standardizeBlock(n, t, zt, k);
  if (upper == 2) standardizeBlock(n, t, zt, k + lower);
  return true;
}

/**
 * Moves the blocks whose first row is non-zero in `chosen` to the top, keeping their order.
 * `work` holds n entries. Returns their total size, or −1 where a swap failed.
 */
export function moveToFront(n: i32, t: usize, zt: usize, chosen: usize, work: usize): i32 {
  let placed = 0;
  for (let k = 0; k < n;) {
    const size = blockSize(n, t, k);
    if (get(chosen, k) != 0) {
      // A pair that turns real on the way still travels as one block of two.
      for (let row = k; row > placed;) {
        const above = row - 2 >= placed ? blockSize(n, t, row - 2) : 1;
        row -= above;
        if (!swapBlocks(n, t, zt, row, above, size, work)) return -1;
      }
      placed += size;
    }
    k += size;
  }
  return placed;
}
