import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { casePath } from '../support/cases.ts';
import {
  answerFolderDialog,
  appForTest,
  button,
  eventually,
  field,
  figure,
  goTo,
  importFiles,
  openExample,
  seriousFindings,
  settled,
  stepShows,
  tune,
  type,
} from './drive.ts';

const choose = (page, name) => page.getByRole('radio', { name, exact: true }).click();

test('a chain keeps a lock, a sweep gives a checked controller, and a generalized plant is solved', async () => {
  const app = await appForTest();
  const { page } = app;
  const check = async (screen) => expect.soft(await seriousFindings(page), screen).toEqual([]);
  await openExample(page);
  await goTo(page, 'Controller');
  await choose(page, 'Chain');
  await tune(page);
  await type(page, 'Damping', '0.6');
  await settled(page);
  await button(page, 'Lock lowPassDamping').click();
  await page.getByRole('combobox', { name: 'New block' }).selectOption({ label: 'Lead-lag' });
  await button(page, 'Add the block').click();
  await page.getByRole('heading', { name: 'Lead-lag' }).waitFor({ timeout: 90_000 });
  await settled(page);
  expect(await field(page, 'Damping').inputValue()).toBe('0.6');
  const gamma = await figure(page, 'Cost γ');
  await button(page, 'Move Lead-lag up').click();
  await button(page, 'Bounds of Low-pass').click();
  await check('chain');
  expect(await figure(page, 'Cost γ')).toBe(gamma);

  await goTo(page, 'Orders');
  await type(page, 'Highest order', '5');
  await button(page, 'Sweep the orders').click();
  const row = page.getByRole('row').filter({ hasText: 'Use order 5' });
  const swept = await row.getByRole('cell').first().innerText({ timeout: 90_000 });
  await check('sweep');
  await button(row, 'Use order 5').click();
  await stepShows(page, 'Controller', `γ = ${swept}`);
  await eventually(() => figure(page, 'Phase margin')).toMatch(/\d/);

  await goTo(page, 'Orders');
  await choose(page, 'Reduce');
  await page.getByRole('button', { name: 'Reduce', exact: true }).click();
  await eventually(() => figure(page, 'States')).toBe('5 → 4');
  await check('reduction');

  await goTo(page, 'Synthesis');
  await importFiles(page, casePath('stage-x.plant.json'));
  await button(page, 'Synthesize').click();
  await eventually(() => figure(page, 'Cost γ')).toMatch(/\d/);
  await check('synthesis');
  const folder = join(app.home, 'synthesis');
  await app.answerDialogs(folder);
  await button(page, 'Save the files').click();
  await answerFolderDialog(app, folder);
  await eventually(() => existsSync(join(folder, 'controller.json'))).toBe(true);
}, 300_000);
