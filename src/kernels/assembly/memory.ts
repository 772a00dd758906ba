// Arrays are addresses of 64-bit floats. Matrices are stored by rows, `stride` entries apart.

export function offset(array: usize, index: i32): usize {
  return array + ((index as usize) << 3);
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(offset(array, index));
}

export function set(array: usize, index: i32, value: f64): void {
  store<f64>(offset(array, index), value);
}

export function clear(array: usize, count: i32): void {
  memory.fill(array, 0, (count as usize) << 3);
}

export function copy(target: usize, source: usize, count: i32): void {
  memory.copy(target, source, (count as usize) << 3);
}

/** The first address that the host may use. */
export function heapStart(): usize {
  return (__heap_base + 63) & ~63;
}
