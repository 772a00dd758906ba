import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { shells } from '../support/app.ts';
import { casePath } from '../support/cases.ts';
import {
  appForTest,
  button,
  eventually,
  field,
  figure,
  goTo,
  importFiles,
  saveExport,
  settled,
  stateOf,
  stepShows,
  tune,
  type,
} from './drive.ts';

describe.each(shells)('in the %s', (shell) => {
  test('a measurement becomes C code, and all of it is there after a restart', async () => {
    const app = await appForTest({ shell });
    let { page } = app;
    await importFiles(page, casePath('stage-x.csv'));
    await page.getByText('First 12 of 4,889 rows').waitFor();
    await button(page, 'Confirm and fit').click();
    await stepShows(page, 'Model', 'error');
    await settled(page);
    const firstMode = page.getByRole('region', { name: 'Modes' }).getByRole('cell').first();
    expect(Number(await firstMode.innerText())).toBeGreaterThan(450);
    const fitError = await figure(page, 'Error, rms');

    await goTo(page, 'Goals');
    await type(page, 'Bandwidth', '120');
    await stepShows(page, 'Goals', '120 Hz');
    expect(await field(page, 'Integrator').inputValue()).toBe('24');
    await tune(page);
    const gamma = Number(await figure(page, 'Cost γ'));
    expect(gamma).toBeGreaterThanOrEqual(Number(await figure(page, 'Best possible γ')));
    expect(gamma).toBeLessThan(2.1);

    await goTo(page, 'Verify');
    await eventually(() => page.getByText('Pass', { exact: true }).count()).toBe(5);

    await goTo(page, 'Export');
    await page.getByText('Confirm the sample rate first.').waitFor();
    expect(await button(page, 'Save the files').isDisabled()).toBe(true);
    await type(page, 'Sample rate', '8k');
    await stepShows(page, 'Export', 'Not saved yet');
    await settled(page);
    const folder = join(app.home, 'firmware');
    await saveExport(app, folder);
    await stepShows(page, 'Export', /Export\s+Saved/);
    const saved = (name) => readFileSync(join(folder, name), 'utf8');
    expect(await page.locator('pre').textContent()).toBe(saved('controller.c'));
    expect(JSON.parse(saved('discrete.json')).Ts).toBe(1 / 8000);

    await goTo(page, 'History');
    await field(page, 'Name').fill('Shipped');
    await field(page, 'Project notes').fill('Measured at the centre.');
    await button(page, 'Close the project').click();
    await page.getByRole('heading', { name: 'Recent projects' }).waitFor();

    page = await app.restart();
    await button(page, /^stage-x/).click();
    await stepShows(page, 'Export', /Export\s+Saved/);
    await settled(page);
    expect(Number(await figure(page, 'Cost γ'))).toBe(gamma);
    await goTo(page, 'Model');
    await eventually(() => figure(page, 'Error, rms')).toBe(fitError);
    await goTo(page, 'Goals');
    expect(await field(page, 'Bandwidth').inputValue()).toBe('120');
    expect(await field(page, 'Sample rate').inputValue()).toBe('8000');
    await goTo(page, 'History');
    expect(await field(page, 'Name').inputValue()).toBe('Shipped');
    expect(await field(page, 'Project notes').inputValue()).toBe('Measured at the centre.');
    expect((await stateOf(app)).project.runs).toHaveLength(3);
  }, 240_000);
});

test('a 3×3 model skips the fit, and has goals and margins for each axis', async () => {
  const app = await appForTest();
  const { page } = app;
  await importFiles(page, casePath('stage-centre.model.json'));
  await stepShows(page, 'Model', 'As given');
  await goTo(page, 'Goals');
  await type(page, 'Bandwidth', '100');
  await page.getByRole('radio', { name: 'Axis 3' }).click();
  await type(page, 'Bandwidth', '60');
  await stepShows(page, 'Goals', /100, \d+, 60 Hz/);
  await goTo(page, 'Controller');
  await page.getByRole('radio', { name: 'Full order' }).click();
  await tune(page);
  const crossover = async () => parseFloat(await figure(page, 'Crossover'));
  const third = await crossover();
  await page.getByRole('radio', { name: 'Axis 1' }).click();
  expect(await crossover()).toBeGreaterThan(1.3 * third);

  await goTo(page, 'Verify');
  await page.getByRole('radio', { name: 'With coupling' }).click();
  await eventually(() =>
    page.getByRole('figure', { name: 'Sensitivity S' }).locator('.plot-curve').count(),
  ).toBe(9);

  const curves = (name) => page.getByRole('figure', { name }).locator('.plot-curve').count();
  await page.getByRole('radio', { name: 'Margin table' }).click();
  await page.getByRole('row', { name: /^Inputs and outputs, gain.* \d+\.\d\d$/ }).waitFor();
  await page.getByRole('radio', { name: 'Charts' }).click();
  await eventually(() => curves('Characteristic loci')).toBe(3);
  expect([await curves('Nichols'), await curves('Singular values of S')]).toEqual([1, 3]);
  await page.getByRole('radio', { name: 'Poles' }).click();
  await eventually(() => curves('Poles of the sampled loop')).toBe(3);
});
