import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { range } from '../../src/base/numbers.ts';
import { temporaryFolder } from '../support/command-line.ts';
import { recordCsv } from '../support/disturbed-loop.ts';
import {
  appForTest,
  button,
  choose,
  goTo,
  openExample,
  seriousFindings,
  tune,
  type,
} from './drive.ts';

test('the Verify screen sets a measured error beside the predicted one', async () => {
  const { page } = await appForTest();
  const path = join(temporaryFolder(), 'tone.csv');
  const tone = range(4000).map((k) => [3 * Math.sin((2 * Math.PI * k) / 40)]);
  writeFileSync(path, recordCsv(tone, 2.5e-4));
  await openExample(page);
  await tune(page);
  await goTo(page, 'Verify');
  await page.getByText('Spectra', { exact: true }).click();
  const table = page.getByRole('table', { name: 'Error' });
  await table.getByText('a white force').waitFor();
  for (const name of ['Import a disturbance record', 'Import a measured error']) {
    await choose(page, name, path);
    await button(page, name).waitFor({ state: 'detached' });
  }
  await table.getByText("at the plant's input").waitFor();
  // 3/√2, and the tone's own peak, and its frequency to within a line.
  expect(await table.getByRole('row', { name: 'Measured' }).innerText()).toMatch(
    /2\.12\d*\s+3\s+(99|100)/,
  );
  expect(await seriousFindings(page)).toEqual([]);

  await type(page.getByRole('region', { name: 'Measured error' }), 'Signals', 'absent');
  await page.getByRole('alert').getByText('absent').waitFor();
});
