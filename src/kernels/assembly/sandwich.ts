import { addComplexMultiple, complexDot, entry, read, write } from './complex';

/**
 * Adds Σ L·S·Rᵀ over `count` points to the complex rows×columns matrix `total`. At each point L is
 * rows×outputs, S is outputs×inputs and R is columns×inputs. `work` holds `columns` complex entries.
 */
export function addSandwiches(
  count: i32,
  rows: i32,
  outputs: i32,
  inputs: i32,
  columns: i32,
  left: usize,
  slopes: usize,
  right: usize,
  total: usize,
  work: usize,
): void {
  for (let k = 0; k < count; k++) {
    for (let i = 0; i < outputs; i++) {
      const slope = entry(slopes, (k * outputs + i) * inputs);
      for (let b = 0; b < columns; b++) {
        write(work, b, complexDot(inputs, slope, entry(right, (k * columns + b) * inputs), false));
      }
      for (let a = 0; a < rows; a++) {
        addComplexMultiple(
          columns,
          read(left, (k * rows + a) * outputs + i),
          work,
          entry(total, a * columns),
        );
      }
    }
  }
}
