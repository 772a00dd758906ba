import { expect, test } from 'vitest';
import { chainParameters, withChainParameters } from '../../src/specify/chain/settings.ts';
import { casePath } from '../support/cases.ts';
import { loopwright } from '../support/command-line.ts';
import { startService } from '../support/service.ts';

const valueOf = ({ chain }, name) => chainParameters(chain).find((one) => one.name === name).value;

async function example() {
  const app = startService();
  await app.call('openExample', { id: 'linear-axis' });
  await app.idle();
  async function run(name, input) {
    const { runId } = await app.finished(await app.call(name, input));
    return { runId, ...(await app.call('getRun', { runId })).result };
  }
  return { ...app, run };
}

test('a chain keeps its locks and bounds through tuning, a new block and a restore', async () => {
  const app = await example();
  const diagonal = [{ type: 'pid' }, { type: 'low-pass' }];
  await app.edit({ structure: { kind: 'chain', diagonal } });
  const first = await app.run('solve', { search: 'global' });
  const chain = withChainParameters(first.chain, new Map([['lowPassDamping', 0.6]]));
  expect((await app.run('solve', { search: 'none', chain })).chain).toEqual(chain);

  const most = 0.9 * valueOf(first, 'kp');
  const held = { locked: ['lowPassDamping'], bounds: { kp: [null, most] } };
  await app.edit(held);
  expect((await app.project()).runs.at(-1).stale).toEqual([]);
  const retuned = await app.run('solve', { search: 'local' });
  const { controllerRun: runId } = (await app.project()).workspace;
  const { goals } = (await app.project()).inputs;
  expect((await app.call('previewGoals', { goals })).status).toBe('ok');
  await app.edit({ structure: { kind: 'chain', diagonal: [...diagonal, { type: 'notch' }] } });
  for (const result of [retuned, await app.run('solve', { search: 'global' })]) {
    expect(valueOf(result, 'lowPassDamping')).toBe(0.6);
    expect(valueOf(result, 'kp')).toBeLessThanOrEqual(most);
  }

  await app.edit({ locked: [], bounds: {} });
  await app.call('restoreRun', { runId });
  const { workspace } = await app.project();
  expect(workspace).toMatchObject({ ...held, controllerRun: runId });
  expect(workspace.structure).toEqual({ kind: 'chain', diagonal });
});

test('a bounded PID is still a PID', async () => {
  const app = await example();
  await app.edit({ bounds: { lowPassHz: [null, 400], 'notch5.zeroHz': [1, 2] } });
  for (const search of ['global', 'local', 'none'])
    expect((await app.run('solve', { search })).pid[0].lowPassHz).toBeLessThanOrEqual(400);
});

test('a sweep keeps the limits that are set, and is out of date once they change', async () => {
  const app = await example();
  await app.edit({ limits: { maxSensitivityDb: 5.5 } });
  const { runId, orders } = await app.run('sweepOrders', { orders: [4, 4] });
  const taken = await app.run('takeController', { runId, order: 4 });
  expect(orders[0].meetsLimits).toBe(true);
  expect(taken.status).toBe('ok');
  expect(taken.margins.sensitivityPeakDb).toBeLessThanOrEqual(5.5);
  await app.edit({ limits: { maxSensitivityDb: 4 } });
  await expect(app.call('takeController', { runId, order: 4 })).rejects.toThrow('goals');
});

test("a sweep's or a reduction's controller is checked when taken, and refused for other goals", async () => {
  const app = await example();
  const { runId, orders } = await app.run('sweepOrders', { orders: [4, 5] });
  // A sweep without limits says nothing of them, so one that is set later only judges what is taken.
  await app.edit({ limits: { maxSensitivityDb: 1 } });
  expect(await app.run('takeController', { runId, order: 5 })).toMatchObject({
    status: 'goals-not-met',
    limits: [{ kind: 'maxSensitivityDb', limit: 1, met: false }],
  });
  await app.edit({ limits: { maxSensitivityDb: 12 } });
  expect(JSON.stringify(await app.project())).not.toContain('"controller"');
  const taken = await app.run('takeController', { runId, order: 5 });
  expect(taken.margins.stable).toBe(true);
  expect(taken.gamma).toBeCloseTo(orders[1].gamma, 5);
  expect((await app.project()).workspace.controllerRun).toBe(taken.runId);

  const reduced = await app.run('reduce', {
    of: { runId: taken.runId },
    order: 4,
    removeUnstable: true,
  });
  expect(reduced).toMatchObject({ method: 'closed-loop', status: 'ok' });
  expect(20 * Math.log10(reduced.loop.before.gamma)).toBeCloseTo(
    taken.margins.sensitivityPeakDb,
    0,
  );
  expect((await app.run('takeController', { runId: reduced.runId })).controller.A).toHaveLength(4);
  await app.call('undo');
  const { workspace, inputs } = await app.project();
  expect(workspace).toMatchObject({ controllerRun: taken.runId, structure: { order: 5 } });

  const model = await app.run('reduce', { of: { plant: 0 }, order: 4, bandHz: [50, 500] });
  expect(model).toMatchObject({ method: 'weighted', status: 'ok' });
  await expect(app.call('takeController', { runId: model.runId })).rejects.toThrow('no controller');
  await app.edit({ goals: { ...inputs.goals, bandwidthHz: [40] } });
  for (const stale of [{ runId, order: 5 }, { runId: reduced.runId }])
    await expect(app.call('takeController', stale)).rejects.toThrow('other data, goals');

  const { path } = await app.project();
  await app.service.close();
  for (const id of [runId, reduced.runId, model.runId])
    expect(loopwright('project rerun', [path, String(id)]).stdout).toContain('is identical');
});

test("a generalized plant's closed loop peaks at the γ of its synthesis", async () => {
  const app = await example();
  expect(await app.importFile(casePath('stage-x.plant.json'))).toBeNull();
  expect((await app.project()).plants).toHaveLength(1);
  const { runId, gamma } = await app.run('synthesize', { order: 'full' });
  const { gains } = await app.call('closedLoopGain', { runId });
  expect(Math.max(...gains) / gamma).toBeCloseTo(1, 2);
});

test('tuning on the lines alone makes no fit, until the model is wanted again', async () => {
  const app = await example();
  const [plant] = (await app.project()).workspace.plants;
  const fits = async () => (await app.project()).runs.filter(({ kind }) => kind === 'fit').length;
  const before = await fits();
  await app.edit({ tuneOn: 'lines-alone', plants: [{ ...plant, fit: { integrators: 2 } }] });
  expect((await app.project()).plants[0]).toMatchObject({ status: 'ready', isSketched: true });
  const { status, cases } = await app.run('solve', { search: 'global' });
  expect(status).toBe('ok');
  const [source] = (await app.project()).inputs.plants;
  const { model } = await app.call('sketchSource', source);
  expect(JSON.stringify(model)).toBe(JSON.stringify(cases[0].model));
  await expect(app.call('reduce', { of: { plant: 0 }, order: 2 })).rejects.toThrow('no model yet');
  expect(await fits()).toBe(before);

  await app.edit({ tuneOn: 'model' });
  await app.idle();
  expect(await fits()).toBe(before + 1);
});
