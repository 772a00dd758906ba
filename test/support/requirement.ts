import { TestRunner } from 'vitest';

/** Ends the running test for want of something: it is skipped with the reason, or fails if CI is set. */
export function missing(reason, context = TestRunner.getCurrentTest()?.context) {
  if (process.env.CI || !context) throw new Error(reason);
  return context.skip(reason);
}
