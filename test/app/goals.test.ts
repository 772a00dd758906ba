import { expect, test } from 'vitest';
import {
  appForTest,
  button,
  eventually,
  field,
  figure,
  goTo,
  importFiles,
  seriousFindings,
  settled,
  stateOf,
  stepShows,
  tune,
  type,
} from './drive.ts';

const mass = {
  name: 'mass.json',
  mimeType: 'application/json',
  buffer: Buffer.from('{"tf":"1/s^2","delay":0.002}'),
};

test('limits, a peak and the highest bandwidth are set in Goals, and undone', async () => {
  const app = await appForTest();
  const { page } = app;
  const workspace = async () => (await stateOf(app)).project.workspace;
  await importFiles(page, mass);
  await stepShows(page, 'Model', 'As given');
  await goTo(page, 'Goals');
  for (const title of ['Hard limits', 'Disturbances', 'Problem', 'Your own weights'])
    await button(page, title).click();

  await type(page, 'Peak of S at most', '6.5');
  await button(page, 'Add a bound').click();
  await type(page, 'Corners, as Hz=dB', '1=-30, 2');
  await page.getByRole('alert').getByText('"2" is no corner').waitFor();
  await type(page, 'Corners, as Hz=dB', '1=-30, 2=-20');
  await button(page, 'Add a peak').click();
  await type(page, 'Frequency', '2');
  await button(page, 'Add a weight').click();
  await type(page, 'Transfer function', '1/(s - 1)');
  await page.getByRole('alert').getByText('has an unstable pole').waitFor();
  expect(await seriousFindings(page)).toEqual([]);
  await button(page, 'Remove Weight 1').click();
  expect((await workspace()).goals).toEqual({ bandwidthHz: [17], peaks: [{ hz: 2, db: 10 }] });
  await page.getByRole('figure', { name: 'Sensitivity S' }).getByText('Bound 1').waitFor();

  await tune(page);
  await goTo(page, 'Goals');
  await settled(page);
  const [before, crossover] = [await workspace(), await figure(page, 'Crossover')];
  await button(page, 'Find the highest bandwidth').click();
  await page.getByText('Traded for bandwidth').waitFor({ timeout: 240_000 });
  expect(parseFloat(await figure(page, 'Crossover'))).toBeGreaterThan(1.2 * parseFloat(crossover));
  expect(Number(await field(page, 'Bandwidth').inputValue())).toBeGreaterThan(1.2 * 17);

  await goTo(page, 'Verify');
  const limits = page.getByRole('region', { name: 'Hard limits' });
  await eventually(() => limits.getByText('Pass').count()).toBe(2);
  expect(await seriousFindings(page)).toEqual([]);
  await page.keyboard.press('Control+z');
  await eventually(workspace).toEqual(before);
}, 400_000);
