import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loopwright } from '../support/command-line.ts';
import { startService } from '../support/service.ts';

async function tunedExample(structure = undefined) {
  const app = startService();
  await app.call('openExample', { id: 'linear-axis' });
  if (structure) await app.edit({ structure });
  const { runId } = await app.solve({ search: 'global' });
  const run = async (name, input) => app.finished(await app.call(name, input));
  return { ...app, runId, run };
}

it('a certificate is kept as a file, goes stale with its design, and repeats', async () => {
  const app = await tunedExample();
  const request = { runId: app.runId, settings: { factor: 10 } };
  const before = await app.project();
  expect((await app.call('planCertificate', request)).message).toContain('on 3 parameters');
  expect(
    await app.call('planCertificate', { ...request, settings: { box: 1e12, vary: ['kz'] } }),
  ).toMatchObject({ status: 'bad-input' });
  expect(await app.project()).toEqual(before);

  const { runId, status } = await app.run('certify', request);
  expect(status).toBe('ok');
  const { result, output } = await app.call('getRun', { runId });
  expect(result.givenGamma).toBeCloseTo(before.runs.at(-1).value, 3);
  expect(result.certificate).toBeNull();
  expect(JSON.stringify(app.events)).not.toContain('evidence');
  expect((await app.project()).undoLabel).toBe(before.undoLabel);
  expect((await app.run('checkCertificate', { file: output })).status).toBe('ok');

  await app.edit({ goals: { bandwidthHz: 50 } });
  const { runs, path } = await app.project();
  expect(runs.find(({ id }) => id === runId).stale).toEqual(['goals']);
  await expect(app.call('takeCertified', { runId })).rejects.toThrow('other data, goals');
  await app.service.close();

  const folder = join(app.home, 'proof');
  expect(loopwright('project extract', [path, `${runId}`, '--out', folder]).status).toBe(0);
  expect(JSON.parse(readFileSync(join(folder, 'certificate.json'), 'utf8')).lowerBound).toBe(
    result.lowerBound,
  );
  expect(loopwright('check', [folder]).status).toBe(0);
  expect(loopwright('project rerun --json', [path, `${runId}`]).json.isIdentical).toBe(true);
}, 60_000);

it('a stopped proof keeps a bound that passes the check', async () => {
  const app = await tunedExample();
  const { tunables } = await app.call('listTunables', { runId: app.runId });
  const settings = { factor: 4, vary: tunables.map(({ name }) => name), tolerance: 1e-5 };
  const jobId = await app.call('certify', { runId: app.runId, settings });
  await app.event((event) => event.jobId === jobId && event.lowerBound > 0);
  await app.call('cancel', { jobId });
  const { runId, status } = await app.finished(jobId);
  expect(status).toBe('ok');
  const { output } = await app.call('getRun', { runId });
  expect((await app.run('checkCertificate', { file: output })).status).toBe('ok');
}, 60_000);

it.each([
  { kind: 'fixed-order', order: 3 },
  { kind: 'full-order' },
  { kind: 'pid', notches: 1, actuatorMatrix: { values: 'plant' } },
])(
  'the best controller around a $kind becomes the current one',
  async (structure) => {
    const app = await tunedExample(structure);
    const { tunables, isStateSpace } = await app.call('listTunables', { runId: app.runId });
    const { name } = tunables.find(({ value, isUsual }) => isUsual && value !== 0);
    const { runId } = await app.run('certify', {
      runId: app.runId,
      settings: { factor: 1.1, vary: [name] },
    });
    const { result } = await app.call('getRun', { runId });
    const taken = await app.run(isStateSpace ? 'takeController' : 'takeCertified', { runId });
    const { workspace, runs } = await app.project();
    expect(workspace.controllerRun).toBe(taken.runId);
    expect(runs.at(-1).value / result.gamma).toBeCloseTo(1, 2);
  },
  60_000,
);
