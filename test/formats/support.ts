import { expect } from 'vitest';
import { InputError } from '../../src/base/errors.ts';

export const utf8 = (text) => new TextEncoder().encode(text);

/** The message of the `InputError` that the action must throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The input was accepted.');
}

export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(actual.length).toBe(expected.length);
  const scale = Math.max(...expected.map(Math.abs));
  expected.forEach((value, k) =>
    expect(Math.abs(actual[k] - value), `entry ${k}`).toBeLessThanOrEqual(tolerance * scale),
  );
}
