import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { casePath } from '../support/cases.ts';
import { loopwright } from '../support/command-line.ts';
import { startService } from '../support/service.ts';

const examples = join(import.meta.dirname, '../../resources/examples');

async function withProject() {
  const app = startService();
  await app.call('newProject', { name: 'Files' });
  const store = (path) =>
    app.call('storeFile', { name: basename(path), base64: readFileSync(path).toString('base64') });
  async function run(path) {
    const file = await store(path);
    const files = [];
    for (const name of (await app.call('describeDesignFile', { file })).files)
      files.push([name, await store(join(dirname(path), name))]);
    const { runId } = await app.finished(await app.call('runDesignFile', { file, files }));
    return (await app.project()).runs.find(({ id }) => id === runId);
  }
  return { ...app, store, run };
}

it('runs the folders of the command line to the same results, and leaves the steps alone', async () => {
  const app = await withProject();
  const [axis, plant] = [join(app.home, 'design'), join(app.home, 'synth')];
  const commands = [
    [
      'design',
      join(examples, 'linear-axis.csv'),
      ...'--bandwidth 60 --pid --sample-rate 4000 --fit-order 4 --command-limit 9'.split(' '),
    ],
    ['verify', axis],
    ['export', axis, '--target', 'python'],
    ['robust', axis, '--mass', '5'],
    ['certify', axis, '--factor', '2', '--plan'],
    ['synth', casePath('two-mass.plant.json'), '--order', '2'],
    ['optimality', plant],
    ['excite', ...'prbs --sample-rate 1000 --band 10,100 --amplitude 1'.split(' ')],
  ];
  for (const words of commands) {
    const [kind, out] = [words[0], join(app.home, words[0])];
    const { status, value } = JSON.parse(
      (await loopwright([...words, '--out', out, '--json'])).stdout,
    );
    const prefix = ['design', 'synth', 'excite'].includes(kind) ? '' : `${kind}.`;
    const run = await app.run(join(out, `${prefix}design.json`));
    expect(run).toMatchObject({ kind, status, value });
    expect([run.certified, run.uncertain]).toEqual([undefined, undefined]);
    expect((await app.call('previewRun', { runId: run.id })).map(({ name }) => name)).toContain(
      `${prefix}result.json`,
    );
  }
  expect((await app.project()).workspace).toMatchObject({ plants: [], controllerRun: null });

  await app.call('restoreRun', { runId: 1 });
  const { workspace, runs } = await app.idle();
  expect(workspace).toMatchObject({
    controllerRun: 1,
    plants: [{ fit: { order: 4 } }],
    exporting: { commandLimits: [[-9, 9]] },
  });
  expect(runs[0].stale).toEqual([]);

  const { runId } = await app.finished(await app.call('repeatRun', { runId: 1 }));
  const after = await app.project();
  expect(after.runs.at(-1)).toMatchObject({ id: runId, value: runs[0].value });
  expect(after.workspace.controllerRun).toBe(1);
}, 300_000);

it('restores an estimate whose records were stored under another name', async () => {
  const app = await withProject();
  await app.call('storeFile', { name: 'belt-drive.csv', base64: btoa('something else') });
  const { id, files } = await app.run(join(examples, 'belt-drive.estimate.json'));
  expect(files).toEqual(['belt-drive (2).csv']);
  await app.call('restoreRun', { runId: id });
  const { workspace, plants } = await app.project();
  expect(plants[0]).toMatchObject({ status: 'to-fit', estimateRun: id });
  expect((await app.call('previewSignals', workspace.plants[0].recording)).problem).toBeNull();
});

it('names the file that is missing', async () => {
  const app = await withProject();
  const file = await app.store(join(examples, 'linear-axis.design.json'));
  await expect(app.call('runDesignFile', { file, files: [] })).rejects.toThrow(
    'names linear-axis.csv',
  );
});

it('lists a project whose extension is in capitals', async () => {
  const app = startService();
  writeFileSync(join(app.home, 'AXIS.LOOPWRIGHT'), '');
  const { projects } = await app.call('listFolder', { path: app.home });
  expect(projects.map(({ name }) => name)).toEqual(['AXIS.LOOPWRIGHT']);
});
