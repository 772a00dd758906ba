import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { casePath } from '../support/cases.ts';
import { loopwright, projectPath } from '../support/command-line.ts';
import { startService } from '../support/service.ts';

async function tunedExample() {
  const app = startService();
  await app.call('openExample', { id: 'linear-axis' });
  const { runId } = await app.solve({ search: 'global' });
  return { ...app, runId, result: (await app.call('getRun', { runId })).result };
}

const currentRun = ({ runs, workspace }) => runs.find(({ id }) => id === workspace.controllerRun);

describe('a project', () => {
  it('goes from a file to an export, and holds all of it after closing', async () => {
    const app = startService();
    const file = projectPath('resources/examples/linear-axis.csv');
    await app.call('newProject', { name: "x'); DROP TABLE runs; --/<b>" });
    await app.importFile(file);
    expect((await app.project()).plants[0].status).toBe('unconfirmed');
    await app.edit({ plants: [{ file: 'linear-axis.csv', confirmed: true }] });
    const { inputs } = await app.idle();
    // The example's 400 µs allow 83 Hz; its resonance and band would allow more.
    expect(inputs.goals.bandwidthHz[0]).toBeCloseTo(83, -0.5);
    const { runId, status } = await app.solve({ search: 'global' });
    expect(status).toBe('ok');
    const folder = join(app.home, 'export');
    await app.call('saveExport', { runId, folder });
    expect(await app.call('saveExport', { runId, folder })).toMatchObject({
      written: [],
      inTheWay: expect.arrayContaining(['controller.c']),
    });
    await app.call('annotateRun', {
      runId,
      annotation: { name: 'First', note: 'Ünïcode' },
      label: 'Name',
    });
    const before = await app.project();
    expect(currentRun(before)).toMatchObject({
      name: 'First',
      seed: 1,
      parents: [before.plants[0].fitRun],
      stale: [],
    });
    await app.service.close();

    expect(readdirSync(dirname(before.path))).toHaveLength(1);
    const again = startService(app.home);
    await again.call('openProject', { path: (await again.call('getState')).recent[0].path });
    expect(await again.project()).toEqual(before);
    expect(readFileSync(join(folder, 'inputs/linear-axis.csv'))).toEqual(readFileSync(file));
  });

  it('runs give the same result from the command line, from their stored inputs alone', async () => {
    const app = await tunedExample();
    const { path } = await app.project();
    await app.edit({ goals: { bandwidthHz: 50 }, locked: ['lowPassHz'] });
    const retuned = await app.solve({ search: 'local' });
    expect(loopwright('project list', [path])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/already open/),
    });
    await app.call('closeProject');
    for (const { runId } of [app, retuned]) {
      expect(loopwright('project rerun --json', [path], String(runId)).json).toMatchObject({
        status: 'ok',
        isIdentical: true,
      });
    }
    expect(loopwright('project list --json', [path]).json.runs.map(({ kind }) => kind)).toEqual([
      'fit',
      'design',
      'design',
      'design',
      'design',
    ]);
    const out = join(app.home, 'extracted');
    loopwright('project extract', [path], String(app.runId), '--out', [out]);
    expect(loopwright('run --json', [join(out, 'design.json')]).json.discrete).toEqual(
      app.result.discrete,
    );
    expect(loopwright('project extract', [path], '99 --out', [out]).stderr).toMatch(/no run 99/);
  });

  it('marks results stale when their inputs change, and current again on undo or restore', async () => {
    const app = await tunedExample();
    await app.call('saveExport', { runId: app.runId, folder: join(app.home, 'export') });
    await app.edit({ goals: { bandwidthHz: 40 } });
    await app.edit({ plants: [{ file: 'linear-axis.csv', confirmed: true, fit: { order: 4 } }] });
    const changed = await app.idle();
    expect([currentRun(changed).stale, changed.runs[0].stale, changed.exports[0].stale]).toEqual([
      ['model', 'goals'],
      ['model'],
      true,
    ]);
    await app.call('undo');
    expect(currentRun(await app.project()).stale).toEqual(['goals']);
    await app.call('redo');
    await app.call('restoreRun', { runId: app.runId });
    const restored = await app.project();
    expect([currentRun(restored).stale, restored.exports[0].stale, restored.redoLabel]).toEqual([
      [],
      false,
      null,
    ]);
  });

  it('undoes a slider move together with its retuned controller', async () => {
    const app = await tunedExample();
    const preview = await app.call('previewGoals', { goals: { bandwidthHz: 50 } });
    await app.edit({ goals: { bandwidthHz: 50 } }, 'drag');
    await app.solve({ search: 'local', gesture: 'drag' });
    const retuned = await app.project();
    expect(retuned.runs).toHaveLength(3);
    expect(currentRun(retuned).parents).toContain(app.runId);
    expect(preview.gamma).toBeLessThan(1.02 * currentRun(retuned).value);
    await app.call('undo');
    expect((await app.project()).workspace).toMatchObject({
      goals: { bandwidthHz: [60] },
      controllerRun: app.runId,
    });
  });

  it('keeps a typed-in PID as typed, and will not export it if it is unstable', async () => {
    const app = await tunedExample();
    const pid = [{ ...app.result.pid[0], kd: 0 }];
    const { runId, status } = await app.solve({ search: 'none', pid });
    expect([status, (await app.call('getRun', { runId })).result.pid]).toEqual(['unstable', pid]);
    const folder = join(app.home, 'export');
    await expect(app.call('saveExport', { runId, folder })).rejects.toThrow(
      /cannot be exported.*unstable/,
    );
    expect(existsSync(folder)).toBe(false);
  });

  it('can be copied while it is open', async () => {
    const app = await tunedExample();
    const { runs, path } = await app.project();
    await expect(app.call('saveCopy', { path, replace: true })).rejects.toThrow(
      /this project itself/,
    );
    await app.call('openProject', {
      path: await app.call('saveCopy', { path: join(app.home, 'copy') }),
    });
    expect(await app.project()).toMatchObject({ name: 'copy', runs });
  });
});

describe('the solver', () => {
  async function longJob() {
    const app = startService();
    await app.call('newProject', { name: 'Stage' });
    await app.importFile(casePath('stage-centre.model.json'));
    await app.edit({
      goals: { bandwidthHz: [150, 150, 80] },
      structure: { kind: 'fixed-order', order: 14 },
      target: { sampleRateHz: 5000 },
    });
    return { ...app, jobId: await app.call('solve', { search: 'global' }) };
  }

  it('streams its best controller, and hands it in when cancelled', async () => {
    const app = await longJob();
    const { best, gamma, lowerBound } = await app.event(
      (event) => event.kind === 'progress' && event.best,
    );
    expect(best.A).toHaveLength(14);
    expect(gamma).toBeGreaterThan(lowerBound);
    await app.call('cancel');
    const { result } = await app.call(
      'getRun',
      await app.finished(app.jobId).then(({ runId }) => ({ runId })),
    );
    // On a loaded machine the solver may be killed before it has handed in.
    expect(
      result.status === 'cancelled' || result.warnings.some((warning) => /cut short/.test(warning)),
    ).toBe(true);
    expect((await app.call('getState')).jobs).toEqual([]);
  });

  it('fails the job when it is killed, restarts, and goes on with the queue', async () => {
    const app = await longJob();
    await app.event((event) => event.kind === 'progress');
    await app.edit({ structure: { kind: 'full-order' } });
    const next = await app.call('solve', { search: 'global' });
    const { solverPid } = await app.call('getState');
    process.kill(solverPid, 'SIGKILL');
    expect(await app.finished(app.jobId)).toMatchObject({ status: 'solver-died', runId: 1 });
    expect(await app.finished(next)).toMatchObject({ status: 'ok' });
    expect((await app.call('getState')).solverPid).not.toBe(solverPid);
  });

  it('drops its work when the project is closed', async () => {
    const app = await longJob();
    await app.event((event) => event.kind === 'progress');
    await app.call('newProject', { name: 'Other' });
    expect(await app.finished(app.jobId)).toMatchObject({ status: 'cancelled', runId: null });
    expect((await app.project()).runs).toEqual([]);
  });
});

describe('bad input', () => {
  const importing = (name, text) => [
    'importFile',
    { name, base64: Buffer.from(text).toString('base64') },
  ];

  it.each([
    [['constructor', {}], /no command/],
    [['editWorkspace', { changes: { goals: { bandwidthHz: -1 } }, label: 'x' }], /bandwidthHz/],
    [['editWorkspace', { changes: { controllerRun: 5 }, label: 'x' }], /no run 5/],
    [
      ['editWorkspace', { changes: { plants: [{ file: 'x.csv', confirmed: true }] }, label: 'x' }],
      /no file x.csv/,
    ],
    [importing('photo.png', '\x89PNG\0\0\0\0\x01\x02'), /photo.png/],
    [importing('letter.txt', 'Dear colleague,\nno numbers here.\n'), /letter.txt/],
    [importing('model.json', '{\n"num": [1],\n"dem": [1, 2]\n}'), /"den"/],
    [['openProject', { path: casePath('stage-x.csv') }], /not a Loopwright project/],
  ])('%j is refused and changes nothing', async ([name, input], message) => {
    const app = startService();
    await app.call('newProject', { name: 'Empty' });
    const before = await app.project();
    expect(await app.service.call(name, input)).toEqual({
      ok: false,
      kind: 'bad-input',
      message: expect.stringMatching(message),
    });
    expect(await app.project()).toEqual(before);
  });

  it('an ambiguous table is imported, to be settled in the preview', async () => {
    const app = startService();
    await app.call('newProject', { name: 'Columns' });
    await app.call(...importing('wide.txt', '1 2 3 4 5\n2 3 4 5 6\n3 4 5 6 7\n'));
    expect(await app.call('readSource', { file: 'wide.txt' })).toMatchObject({
      problem: expect.stringMatching(/--columns/),
      response: null,
    });
    const { response } = await app.call('readSource', {
      file: 'wide.txt',
      table: { columns: [1, 4, 5], form: 'real-imag' },
    });
    expect(response.values).toEqual([4, 5, 5, 6, 6, 7]);
  });
});
