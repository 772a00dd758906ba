// An array with a buffer of its own costs more to make and collect than a small matrix costs to
// compute with. So small arrays share buffers, as Node's `Buffer`s do: never hand on their `.buffer`.

/** The engine keeps arrays up to this length on its own heap, which is quicker still. */
const TINY = 8;
const SMALL = 1024;
const SLAB = 4096;

let slab = new ArrayBuffer(8 * SLAB);
let used = 0;

/** An array of zeros. */
export function floats(count: number): Float64Array {
  if (!(count > TINY && count <= SMALL)) return new Float64Array(count);
  if (used + count > SLAB) [slab, used] = [new ArrayBuffer(8 * SLAB), 0];
  used += count;
  return new Float64Array(slab, 8 * (used - count), count);
}

export function copyOfFloats(values: Float64Array): Float64Array {
  const copy = floats(values.length);
  copy.set(values);
  return copy;
}
