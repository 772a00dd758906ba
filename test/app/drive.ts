// What a user does in the window, in the words that the window shows.
import { expect, onTestFinished } from 'vitest';
import { launchApp } from '../support/app.ts';

export * from './gestures.ts';

/** Waits for the window, which answers a moment after the service. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 50 });

/** An app for one test, which fails if the page logged an error. */
export async function appForTest(options = {}) {
  const app = await launchApp(options);
  onTestFinished(async () => {
    await app.close();
    expect(app.problems).toEqual([]);
  });
  return app;
}
