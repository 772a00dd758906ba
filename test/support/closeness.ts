import { expect } from 'vitest';
import { Matrix } from '../../src/linalg/matrix.ts';
import { systemResponse } from '../../src/lti/sweep.ts';

export function expectRelative(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}

/** The difference is within `tolerance` of `scale`, which defaults to the expected matrix's norm. */
export function expectMatrix(actual, expected, tolerance = 1e-12, scale = expected.norm()) {
  expect(actual.minus(expected).norm()).toBeLessThanOrEqual(tolerance * scale);
}

export const expectOrthonormal = (q) =>
  expectMatrix(q.T.times(q), Matrix.identity(q.columns), 1e-13);

/** Two systems agree at each frequency, relative to the size of the second there. */
export function expectSameResponse(actual, expected, frequencyHz, tolerance = 1e-9) {
  for (const hz of frequencyHz) {
    const [a, b] = [actual, expected].map((system) =>
      Matrix.row(systemResponse(system, [hz]).values),
    );
    expectMatrix(a, b, tolerance);
  }
}
