import { expect, test } from 'vitest';
import {
  appForTest,
  eventually,
  figure,
  goTo,
  importFiles,
  seriousFindings,
  stateOf,
  stepShows,
  tune,
  type,
} from './drive.ts';

const mass = {
  name: 'mass.json',
  mimeType: 'application/json',
  buffer: Buffer.from('{"tf":"0.5/s^2","delay":0.002}'),
};

test('a move is set in Verify, simulated and kept', async () => {
  const app = await appForTest();
  const { page } = app;
  await importFiles(page, mass);
  await stepShows(page, 'Model', 'As given');
  await goTo(page, 'Goals');
  await tune(page);
  await goTo(page, 'Verify');
  await page.getByRole('radio', { name: 'Time' }).check();
  await page.getByRole('radio', { name: 'Move' }).check();
  for (const [label, text] of Object.entries({
    Distance: '1',
    Velocity: '1',
    Acceleration: '5',
    Jerk: '50',
  }))
    await type(page, label, text);
  // 2 kg at 5 m/s².
  await eventually(async () => Number(await figure(page, 'Peak command'))).toBeCloseTo(10, 0);
  await type(page, 'Command limit', '8');
  await eventually(() => figure(page, 'Peak command')).toBe('8');
  expect((await stateOf(app)).project.workspace.time).toEqual({
    move: { distance: 1, velocity: 1, acceleration: 5, jerk: 50 },
    commandLimits: [[-8, 8]],
  });
  expect(await seriousFindings(page)).toEqual([]);
});
