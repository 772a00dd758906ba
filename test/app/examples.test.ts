import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { appForTest, button, figure, goTo, saveExport, settled, stepShows, tune } from './drive.ts';

test.each([
  { title: 'Linear axis', hasRecords: false, model: 'error', axes: 1, sampleRateHz: 4000 },
  { title: 'Active suspension', hasRecords: false, model: 'As given', axes: 1, sampleRateHz: 1000 },
  { title: 'Wafer stage', hasRecords: true, model: 'error', axes: 3, sampleRateHz: 5000 },
])(
  '$title runs from the start page to its code',
  async ({ title, hasRecords, model, axes, sampleRateHz }) => {
    const app = await appForTest();
    const { page } = app;
    await button(page, new RegExp(`^${title} `)).click();
    if (hasRecords) {
      await button(page, 'Estimate the response').click();
      await stepShows(page, 'Data', 'To be confirmed');
      await settled(page);
      await button(page, 'Confirm and fit').click();
    }
    await stepShows(page, 'Model', model);

    await tune(page);
    const gamma = Number(await figure(page, 'Cost γ'));
    expect(gamma).toBeGreaterThanOrEqual(Number(await figure(page, 'Best possible γ')));
    if (model === 'As given') {
      // A sampled model's loop is drawn as it is checked, not with the controller's warped frequencies.
      const plot = page.getByRole('figure', { name: 'Sensitivity S' });
      await button(plot, 'Save plot').click();
      const table = await app.download(() =>
        plot.getByRole('menuitem', { name: 'CSV data' }).click(),
      );
      const rows = readFileSync(table, 'utf8').trim().split('\n').slice(1);
      const drawnDb = Math.max(...rows.map((row) => Number(row.split(',')[1])));
      expect(drawnDb).toBeCloseTo(parseFloat(await figure(page, 'Sensitivity peak')), 0);
    }
    await goTo(page, 'Verify');
    await stepShows(page, 'Verify', 'All margins met');

    await goTo(page, 'Export');
    await page.getByRole('group', { name: 'Recheck' }).waitFor();
    const folder = join(app.home, 'firmware');
    await saveExport(app, folder);
    await stepShows(page, 'Export', /Export\s+Saved/);
    const saved = (name) => readFileSync(join(folder, name), 'utf8');
    expect(await page.locator('pre').textContent()).toBe(saved('controller.c'));
    const { Ts, D } = JSON.parse(saved('discrete.json'));
    expect([Ts, D.length]).toEqual([1 / sampleRateHz, axes]);
  },
  400_000,
);
