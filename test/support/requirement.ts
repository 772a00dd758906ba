import { TestRunner } from 'vitest';

const stated = new Set();

/** The default reporter counts skipped tests and drops their reasons, so each is also printed once. */
export function skip(reason, context) {
  if (!stated.has(reason)) console.warn(`Skipped: ${reason}`);
  stated.add(reason);
  return context.skip(reason);
}

/** Ends the running test for want of something: it is skipped with the reason, or fails if CI is set. */
export function missing(reason, context = TestRunner.getCurrentTest()?.context) {
  if (process.env.CI || !context) throw new Error(reason);
  return skip(reason, context);
}
