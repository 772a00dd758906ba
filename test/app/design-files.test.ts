import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { matchFiles } from '../../renderer/design-files/match.ts';
import {
  answerFolderDialog,
  appForTest,
  button,
  choose,
  eventually,
  figure,
  goTo,
  importFiles,
  seriousFindings,
  settled,
  stepShows,
} from './drive.ts';

const example = (name) => join(import.meta.dirname, '../../resources/examples', name);

const run = (page) => page.getByRole('dialog').getByRole('button', { name: 'Run' });

test('a file is matched by its name alone, unless that could mean two', () => {
  const files = [{ name: 'AXIS.csv' }, { name: 'hot.csv' }];
  expect(matchFiles(['inputs\\axis.csv', 'a/hot.csv', 'b/hot.csv', 'cold.csv'], files)).toEqual([
    ['inputs\\axis.csv', files[0]],
  ]);
});

test('a design file is run with its files from the start page, and restored to the steps', async () => {
  const app = await appForTest();
  const { page } = app;
  await importFiles(page, example('linear-axis.design.json'));
  await page.getByText('Not chosen yet').waitFor();
  expect(await run(page).isDisabled()).toBe(true);
  expect(await seriousFindings(page)).toEqual([]);
  await choose(page, 'Choose linear-axis.csv', example('linear-axis.csv'));
  await run(page).click();
  await button(page, 'Restore this run').click();
  await stepShows(page, 'Verify', 'All margins met');
  await stepShows(page, 'Model', 'error');

  const file = (name, contents) => {
    writeFileSync(join(app.home, name), JSON.stringify(contents));
    return join(app.home, name);
  };
  await choose(page, 'Run a design file', [
    file('lag.json', { tf: '4/(s + 2)' }),
    file('gain.json', { tf: '10' }),
    file('check.json', {
      version: 1,
      kind: 'verify',
      controller: { file: 'gain.json' },
      plants: [{ file: 'inputs/lag.json' }],
      target: { sampleRateHz: 1000 },
    }),
  ]);
  await run(page).click();
  await page.getByText('The sampled loop is stable.').waitFor();
  expect(await seriousFindings(page)).toEqual([]);
  const folder = join(app.home, 'check');
  await app.answerDialogs(folder);
  await button(page, 'Save the files').click();
  await answerFolderDialog(app, folder);
  await page.getByText(`in ${folder}.`).waitFor();
  expect(readdirSync(folder)).toContain('verify.design.json');
}, 240_000);

test('a model is analyzed, and the run is repeated', async () => {
  const app = await appForTest();
  const { page } = app;
  writeFileSync(join(app.home, 'lag.json'), JSON.stringify({ tf: '4/(s + 2)' }));
  await importFiles(page, join(app.home, 'lag.json'));
  await stepShows(page, 'Model', 'As given');
  await goTo(page, 'Model');
  await button(page, 'Analyze the file').click();
  await eventually(async () =>
    [await figure(page, 'H∞ norm'), await figure(page, 'H2 norm')].map(Number),
  ).toEqual([2, 2]);
  await page.getByRole('cell', { name: '120.0°' }).waitFor();
  await button(page, 'Run it again').click();
  await page.getByRole('heading', { name: 'Run 2' }).waitFor();
  await settled(page);
});
