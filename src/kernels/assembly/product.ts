// C += factor·A·B on packed panels, after Goto and van de Geijn's blocking.
import { get, offset, set } from './memory';
import { madd } from './vector';

const DEPTH = 256;
const PANEL_COLUMNS = 256;
const packedA = memory.data(4 * DEPTH * 8, 16);
const packedB = memory.data(PANEL_COLUMNS * DEPTH * 8, 16);
const tile = memory.data(16 * 8, 16);

/** Interleaves up to four lines of a matrix, padding with zeros. */
function pack(to: usize, from: usize, lines: i32, lineStep: i32, depth: i32, step: i32): void {
  for (let line = 0; line < 4; line++) {
    const source = offset(from, line * lineStep);
    if (line < lines) for (let k = 0; k < depth; k++) set(to, 4 * k + line, get(source, k * step));
    else for (let k = 0; k < depth; k++) set(to, 4 * k + line, 0);
  }
}

/** The 4×4 product of two packed strips, held in eight registers. */
function multiplyStrips(depth: i32, a: usize, b: usize): void {
  let c00 = f64x2.splat(0);
  let c01 = c00,
    c10 = c00,
    c11 = c00,
    c20 = c00,
    c21 = c00,
    c30 = c00,
    c31 = c00;
  const end = offset(a, 4 * depth);
  do {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let entry = v128.load64_splat(a);
    c00 = madd(entry, left, c00);
    c01 = madd(entry, right, c01);
    entry = v128.load64_splat(a, 8);
    c10 = madd(entry, left, c10);
    c11 = madd(entry, right, c11);
    entry = v128.load64_splat(a, 16);
    c20 = madd(entry, left, c20);
    c21 = madd(entry, right, c21);
    entry = v128.load64_splat(a, 24);
    c30 = madd(entry, left, c30);
    c31 = madd(entry, right, c31);
    a += 32;
    b += 32;
  } while (a < end);
  v128.store(tile, c00);
  v128.store(tile, c01, 16);
  v128.store(tile, c10, 32);
  v128.store(tile, c11, 48);
  v128.store(tile, c20, 64);
  v128.store(tile, c21, 80);
  v128.store(tile, c30, 96);
  v128.store(tile, c31, 112);
}

function addTile(c: usize, stride: i32, rows: i32, columns: i32, factor: f64): void {
  const both = f64x2.splat(factor);
  for (let i = 0; i < rows; i++, c = offset(c, stride)) {
    const row = offset(tile, 4 * i);
    if (columns == 4) {
      v128.store(c, madd(both, v128.load(row), v128.load(c)));
      v128.store(c, madd(both, v128.load(row, 16), v128.load(c, 16)), 16);
    } else {
      for (let j = 0; j < columns; j++) set(c, j, get(c, j) + factor * get(row, j));
    }
  }
}

/** A and B each have a step down and a step across, so a transpose costs nothing. */
export function addProduct(
  rows: i32,
  columns: i32,
  inner: i32,
  factor: f64,
  a: usize,
  aDown: i32,
  aAcross: i32,
  b: usize,
  bDown: i32,
  bAcross: i32,
  c: usize,
  cStride: i32,
): void {
  for (let k = 0; k < inner; k += DEPTH) {
    const depth = min(DEPTH, inner - k);
    for (let panel = 0; panel < columns; panel += PANEL_COLUMNS) {
      const width = min(PANEL_COLUMNS, columns - panel);
      for (let j = 0; j < width; j += 4) {
        const strip = offset(b, k * bDown + (panel + j) * bAcross);
        pack(offset(packedB, j * depth), strip, width - j, bAcross, depth, bDown);
      }
      for (let i = 0; i < rows; i += 4) {
        pack(packedA, offset(a, i * aDown + k * aAcross), rows - i, aDown, depth, aAcross);
        for (let j = 0; j < width; j += 4) {
          multiplyStrips(depth, packedA, offset(packedB, j * depth));
          const corner = offset(c, i * cStride + panel + j);
          addTile(corner, cStride, min(4, rows - i), min(4, width - j), factor);
        }
      }
    }
  }
}
