import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { launchApp } from '../support/app.ts';
import { PLAIN_PROGRAM } from '../support/programs.ts';
import { button, figure, goTo, openExample } from './gestures.ts';

it('solves an SDPA file', async () => {
  const app = await launchApp();
  try {
    const { page, home } = app;
    await openExample(page);
    await goTo(page, 'Programs');
    writeFileSync(join(home, 'program.dat-s'), PLAIN_PROGRAM);
    const chooser = page.waitForEvent('filechooser');
    await button(page, 'Solve an SDPA file').click();
    await (await chooser).setFiles(join(home, 'program.dat-s'));
    await page.getByText('The optimum was found.').waitFor();
    expect(Number(await figure(page, 'Dual value'))).toBeCloseTo(2.5, 6);
    expect(app.problems).toEqual([]);
  } finally {
    await app.close();
  }
}, 60_000);
