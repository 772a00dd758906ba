import { dirname, join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { loopwright } from '../support/command-line.ts';
import { startService } from '../support/service.ts';

const answerOf = async (...words) => JSON.parse((await loopwright([...words, '--json'])).stdout);

async function withExamples() {
  const app = startService();
  await app.call('newProject', { name: 'Studies' });
  const examples = await app.call('listStudyExamples', {});
  return { ...app, designOf: (name) => examples.find(({ id }) => id === name).design };
}

it('the designed loop gets the answer of the command line, and repeats from the project', async () => {
  const app = startService();
  await app.call('openExample', { id: 'linear-axis' });
  const { runId } = await app.solve({ search: 'global' });
  const request = { runId, place: 0, settings: { vary: { mass: 20 } } };
  await expect(app.call('analyzeLoop', { ...request, place: 1 })).rejects.toThrow(
    'no plant case 2',
  );
  const proof = await app.finished(await app.call('analyzeLoop', request));
  const { result } = await app.call('getRun', { runId: proof.runId });
  expect(result.status).toBe('ok');

  const { path } = await app.project();
  const folder = join(dirname(path), 'design');
  await app.call('saveExport', { runId, folder });
  await app.service.close();
  expect((await answerOf('robust', folder, '--mass', '20')).found).toEqual(result.found);
  expect((await answerOf('project', 'rerun', path, String(proof.runId))).isIdentical).toBe(true);
}, 120_000);

it('a stopped study keeps what is proven', async () => {
  const app = await withExamples();
  const jobId = await app.call('runStudy', { design: app.designOf('helicopter-box') });
  const proving = () => app.events.filter(({ stage }) => stage?.startsWith('Proving'));
  await vi.waitUntil(() => proving().length > 3, { timeout: 60_000 });
  await app.call('cancel', { jobId });
  const { runId } = await app.finished(jobId);
  const { result } = await app.call('getRun', { runId });
  expect(result.status).toBe('ok');
  expect(result.warnings).not.toEqual([]);
}, 120_000);

it('what is no study, or no law, is refused', async () => {
  const app = await withExamples();
  const design = { ...app.designOf('helicopter-box'), controller: { file: 'k.json' } };
  await expect(app.call('runStudy', { design })).rejects.toThrow('names other files');
  await expect(
    app.call('runStudy', { design: { version: 1, kind: 'analyze', plant: { file: 'g.json' } } }),
  ).rejects.toThrow('of kind "analyze"');
  const ending = { ...app.designOf('double-pendulum'), law: { kind: 'finite-horizon', steps: 5 } };
  const { runId } = await app.finished(await app.call('runStudy', { design: ending }));
  await expect(app.call('verifyLaw', { runId })).rejects.toThrow('holds no law');
}, 120_000);
