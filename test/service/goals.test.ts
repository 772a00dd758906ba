import { expect, it } from 'vitest';
import { startService } from '../support/service.ts';

const currentRun = ({ runs, workspace }) => runs.find(({ id }) => id === workspace.controllerRun);

/** A flat simulated spectrum with one peak, ten times as high, at 12 Hz. */
const spectrum = [
  'Frequency (Hz),Amplitude',
  ...Array.from({ length: 400 }, (_, k) => (k + 1) / 4).map(
    (hz) => `${hz},${Math.hypot(144 - hz ** 2, 10 * hz) / Math.hypot(144 - hz ** 2, hz)}`,
  ),
].join('\n');

it('takes limits, a spectrum and the objective to the solver, and back from a run', async () => {
  const app = startService();
  const resultOf = async ({ runId }) => (await app.call('getRun', { runId })).result;
  await app.call('openExample', { id: 'linear-axis' });
  const plain = await app.solve({ search: 'global' });

  await expect(app.edit({ spectra: [{ file: 'absent.csv' }] })).rejects.toThrow(/no file absent/);
  const file = await app.call('storeFile', { name: 'error.csv', base64: btoa(spectrum) });
  const changes = [
    { limits: { minPhaseMarginDegrees: 40 } },
    { spectra: [{ file }] },
    { objective: 'h2' },
    { tuneOn: 'lines' },
  ];
  for (const change of changes) {
    await app.edit(change);
    expect(currentRun(await app.project()).stale).toEqual(['goals']);
    await app.call('undo');
  }

  // A preview weighs the spectrum both before and after a run has fitted it.
  const goals = { bandwidthHz: 60 };
  await app.edit({ spectra: [{ file }] });
  const before = await app.call('previewGoals', { goals });
  expect(before.lowerBound).toBeGreaterThan(1.01 * (await resultOf(plain)).lowerBound);
  await app.edit({ limits: { maxSensitivityDb: 7 }, tuneOn: 'lines' });
  const limited = await app.solve({ search: 'local' });
  const result = await resultOf(limited);
  expect(result).toMatchObject({ status: 'ok', direct: 'with-fit', limits: [{ met: true }] });
  expect(result.spectra[0].peaks[0].hz).toBeCloseTo(12, 0);
  expect((await app.call('previewGoals', { goals })).lowerBound).toBeCloseTo(before.lowerBound, 4);

  const { workspace } = await app.project();
  await app.call('restoreRun', { runId: plain.runId });
  expect((await app.project()).workspace).toMatchObject({ spectra: [], tuneOn: 'model' });
  expect(currentRun(await app.project())).toMatchObject({ id: plain.runId, stale: [] });
  await app.call('restoreRun', { runId: limited.runId });
  expect((await app.project()).workspace).toEqual(workspace);
});

it('leaves the highest bandwidth in the workspace, as one edit', async () => {
  const app = startService();
  await app.call('newProject', { name: 'Mass' });
  await app.call('importFile', { name: 'mass.json', base64: btoa('{"tf":"1/s^2","delay":0.002}') });
  await app.edit({ structure: { kind: 'pid', notches: 0 } });
  const before = (await app.idle()).workspace;
  const { runId } = await app.finished(await app.call('findHighestBandwidth'));
  const { result } = await app.call('getRun', { runId });
  const project = await app.project();
  expect(result.margins.sensitivityPeakDb).toBeLessThanOrEqual(6);
  expect(currentRun(project)).toMatchObject({ id: runId, status: 'ok', stale: [] });
  expect(project.workspace).toMatchObject({
    goals: { bandwidthHz: [result.goals[0].bandwidthHz] },
    limits: { maxSensitivityDb: 6 },
  });
  await app.call('undo');
  expect((await app.project()).workspace).toEqual(before);
});
