// What a user does in the window, in the words that the window shows.
import axe from 'axe-core';
import { expect, onTestFinished } from 'vitest';
import { launchApp } from '../support/app.ts';
import { settled } from './gestures.ts';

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

export async function seriousFindings(page) {
  await settled(page);
  // Evaluated rather than added as a script, which the content security policy would refuse.
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    window.axe.run({ resultTypes: ['violations'], preload: false }),
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
