import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import {
  appForTest,
  button,
  field,
  goTo,
  openExample,
  saveExport,
  settled,
  tune,
  type,
} from './drive.ts';

it('chooses targets, limits and names, shows their recheck, and saves them', async () => {
  const app = await appForTest();
  const { page } = app;
  await openExample(page);
  await tune(page);
  await goTo(page, 'Export');
  for (const target of ['PLC structured text', 'Design report']) {
    await page.getByRole('checkbox', { name: target }).click();
    await page.getByRole('checkbox', { name: target, checked: true }).waitFor();
  }
  await page.getByRole('combobox', { name: 'Precision' }).selectOption('Float');
  await type(page, 'Command at most', '12');
  await button(page, 'Names and units').click();
  await field(page, 'Controller').fill('Z <axis>');
  await field(page, 'Controller').blur();
  await page.getByText('z_axis_ctl_step').waitFor();
  const recheck = page.getByRole('group', { name: 'Recheck' });
  expect(await recheck.getByRole('rowheader').allTextContents()).toEqual(['design', 'c', 'st']);
  await settled(page);

  const folder = join(app.home, 'firmware');
  await saveExport(app, folder);
  await page.getByText('Current', { exact: true }).waitFor();
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(['controller.st', 'report.html']));
  expect(readFileSync(join(folder, 'controller.h'), 'utf8')).toMatch(
    /-12 to 12[^]*run \d+ of the project[^]*typedef float z_axis_ctl_real/,
  );
}, 90_000);
