import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { casePath } from '../support/cases.ts';
import {
  answerFolderDialog,
  appForTest,
  button,
  dragSlider,
  eventually,
  field,
  figure,
  goTo,
  importFiles,
  openExample,
  saveExport,
  settled,
  stateOf,
  stepShows,
  tune,
  type,
} from './drive.ts';

async function tunedExample() {
  const app = await appForTest();
  await openExample(app.page);
  await tune(app.page);
  return app;
}

/** A search that lasts long enough to be interrupted. */
async function longSearch() {
  const app = await appForTest();
  const { page } = app;
  await importFiles(page, casePath('stage-centre.model.json'));
  await goTo(page, 'Controller');
  await page.getByRole('radio', { name: 'Fixed order' }).click();
  await type(page, 'Order', '15');
  await button(page, 'Tune a controller').click();
  await eventually(() => figure(page, 'Cost γ')).toMatch(/\d/);
  return app;
}

const curveOf = (page, title) =>
  page
    .getByRole('figure', { name: title })
    .locator('.plot-curve')
    .evaluateAll((curves) => curves.map((curve) => curve.outerHTML).join());

test('a dragged slider retunes without saving, and one undo takes back goals and controller', async () => {
  const app = await tunedExample();
  const { page } = app;
  await goTo(page, 'Goals');
  await settled(page);
  const [gamma, before] = [await figure(page, 'Cost γ'), (await stateOf(app)).project];

  await dragSlider(page, 'Bandwidth', -30);
  await eventually(() => figure(page, 'Cost γ')).not.toBe(gamma);
  expect(await figure(page, 'Phase margin')).toBe('–');
  expect((await stateOf(app)).project).toEqual(before);

  await page.mouse.up();
  await stepShows(page, 'History', '3 runs');
  await settled(page);
  const bandwidth = Number(await field(page, 'Bandwidth').inputValue());
  expect(bandwidth).toBeLessThan(45);
  expect(parseFloat(await figure(page, 'Crossover')) / bandwidth).toBeCloseTo(1, 0);

  await page.keyboard.press('Control+z');
  await eventually(() => figure(page, 'Cost γ')).toBe(gamma);
  expect((await stateOf(app)).project.workspace).toEqual(before.workspace);
  await button(page, 'Redo: Change the bandwidth').click();
  await eventually(() => field(page, 'Bandwidth').inputValue()).toBe(String(bandwidth));
});

test('a typed parameter redraws at once, and tuning keeps it once it is locked', async () => {
  const app = await tunedExample();
  const { page } = app;
  const before = await curveOf(page, 'Open loop GK');
  await field(page, 'Low-pass filter').fill('400');
  await eventually(() => curveOf(page, 'Open loop GK')).not.toBe(before);
  expect((await stateOf(app)).project.runs).toHaveLength(2);

  await field(page, 'Low-pass filter').press('Enter');
  await stepShows(page, 'History', '3 runs');
  await settled(page);
  const byHand = Number(await figure(page, 'Cost γ'));
  await button(page, 'Lock lowPassHz').click();
  await button(page, 'Tune afresh').click();
  await stepShows(page, 'History', '4 runs');
  await settled(page);
  expect(await field(page, 'Low-pass filter').inputValue()).toBe('400');
  expect(Number(await figure(page, 'Cost γ'))).toBeLessThan(byHand);
});

test('an unstable or outdated controller cannot be saved, and a missed margin asks first', async () => {
  const app = await tunedExample();
  const { page } = app;
  const canSave = () => button(page, 'Save the files').isEnabled();
  await type(page, 'Derivative kd', '1e5');
  await stepShows(page, 'Export', 'Unstable');
  await goTo(page, 'Export');
  await page.getByText('There is no code for this controller').waitFor();
  expect(await canSave()).toBe(false);
  await button(page, /^Undo/).click();
  await eventually(canSave).toBe(true);

  await goTo(page, 'Model');
  await type(page, 'Order', '8');
  await goTo(page, 'Export');
  await page.getByText('This controller was made before the model changed.').waitFor();
  expect(await canSave()).toBe(false);
  await button(page, 'Retune').click();
  await eventually(canSave).toBe(true);

  await goTo(page, 'Verify');
  await type(page, 'Phase margin at least', '60');
  await stepShows(page, 'Verify', '1 missed');
  await goTo(page, 'Export');
  const folder = join(app.home, 'firmware');
  await app.answerDialogs(folder);
  await button(page, 'Save the files').click();
  expect(await page.getByRole('dialog').innerText()).toMatch(
    /misses your requirements: phase margin 3\d/,
  );
  await button(page, 'Save anyway').click();
  await answerFolderDialog(app, folder);
  await eventually(() => existsSync(join(folder, 'controller.c'))).toBe(true);
});

test('saving over earlier files asks first', async () => {
  const app = await tunedExample();
  const folder = join(app.home, 'firmware');
  await goTo(app.page, 'Export');
  await saveExport(app, folder);
  await stepShows(app.page, 'Export', /Export\s+Saved/);
  await saveExport(app, folder);
  await app.page.getByRole('dialog', { name: 'Replace these files?' }).waitFor();
  expect((await stateOf(app)).project.exports).toHaveLength(1);
  await button(app.page, 'Replace').click();
  await eventually(async () => (await stateOf(app)).project.exports).toHaveLength(2);
});

test('runs are compared side by side, and an earlier one is restored', async () => {
  const app = await tunedExample();
  const { page } = app;
  const gamma = await figure(page, 'Cost γ');
  await type(page, 'Notches', '0');
  await stepShows(page, 'History', '3 runs');
  await goTo(page, 'History');
  await page.getByLabel('Compare run 2').check();
  await page.getByLabel('Compare run 3').check();
  const structures = page
    .getByRole('table', { name: 'Comparison' })
    .getByRole('row', { name: 'Structure' });
  await eventually(() => structures.getByRole('cell').allInnerTexts()).toEqual([
    'PID, 1 notch',
    'PID',
  ]);
  await button(page, '2 Tuned').click();
  await button(page, 'Restore this run').click();
  await stepShows(page, 'Controller', `γ = ${gamma}`);
  expect((await stateOf(app)).project.workspace.structure).toEqual({ kind: 'pid', notches: 1 });
});

test('restoring a run does not confirm a guessed sample rate', async () => {
  const app = await appForTest();
  const { page } = app;
  await importFiles(page, casePath('two-mass.model.json'));
  await tune(page);
  await type(page, 'Notches', '2');
  await stepShows(page, 'History', '2 runs');
  await goTo(page, 'History');
  await button(page, '1 Tuned').click();
  await button(page, 'Restore this run').click();
  await page.getByText('Restored run 1').waitFor();
  expect((await stateOf(app)).project.workspace).toMatchObject({ controllerRun: 1, target: null });
});

test('stopping a search keeps its best controller, or says that it could not', async () => {
  const app = await longSearch();
  const { page } = app;
  await button(page, 'Stop and keep the best').click();
  await button(page, /^Tune (a controller|afresh)/).waitFor();
  const { jobs, project } = await stateOf(app);
  const [run] = project.runs;
  expect(jobs).toEqual([]);
  // On a busy machine the solver may be ended before it has checked its best.
  if (run.status === 'cancelled') {
    expect(await page.getByRole('alert').innerText()).toContain('not kept');
    expect(await figure(page, 'Cost γ')).toBe('–');
  } else {
    expect(project.workspace.controllerRun).toBe(run.id);
    await eventually(() => figure(page, 'Cost γ')).toBe(run.value.toPrecision(4));
  }
});

test('a killed solver is reported, and the next search runs', async () => {
  const app = await longSearch();
  const { page } = app;
  process.kill((await stateOf(app)).solverPid, 'SIGKILL');
  expect(await page.getByRole('alert').innerText()).toMatch(/solver/i);
  expect(await figure(page, 'Cost γ')).toBe('–');
  await page.getByRole('radio', { name: 'Full order' }).click();
  await tune(page);
  expect((await stateOf(app)).project.runs.map(({ status }) => status)).toEqual([
    'solver-died',
    'ok',
  ]);
});
