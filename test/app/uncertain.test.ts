import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  answerFolderDialog,
  appForTest,
  button,
  choose,
  eventually,
  field,
  figure,
  goTo,
  openExample,
  select,
  seriousFindings,
  settled,
  stateOf,
  stepShows,
  tune,
  type,
} from './drive.ts';

const PATIENCE = 300_000;

const show = (page, name) => page.getByRole('radio', { name, exact: true }).click();
const numberAt = async (page, label) => Number(await figure(page, label));
const lastRun = async (app) => (await stateOf(app)).project.runs.at(-1);

async function openStudy(page, title) {
  await button(page, new RegExp(`^${title} (?!step)`)).click();
  await page.getByRole('heading', { level: 1, name: 'Uncertainty' }).waitFor();
}

/** Presses a button, and waits for the run that it starts. */
async function run(app, name = 'Run the study') {
  const before = (await lastRun(app))?.id;
  await button(app.page, name).click();
  await expect
    .poll(async () => (await lastRun(app))?.id, { timeout: PATIENCE, interval: 200 })
    .not.toBe(before);
  await settled(app.page);
  return lastRun(app);
}

async function save(app, name, subfolder, isDoubted = false) {
  const folder = join(app.home, subfolder);
  await app.answerDialogs(folder);
  await button(app.page, name).click();
  if (isDoubted) await button(app.page, 'Save anyway').click();
  await answerFolderDialog(app, folder);
  await app.page.getByText(`in ${folder}.`).waitFor();
  return folder;
}

test.each([
  ['Helicopter box', 'Proven range', 22.74, 62.43, 'Range against rate'],
  ['Robust LQ 1', 'Proven bound', 5, 5.4551, 'Cost along a'],
  ['Robust LQ 2', 'Proven bound', 5, 8.827, 'Cost along a1'],
  ['Supply chain', 'Weighted gain', 1, 2.379, 'Gain over frequency'],
  ['Double pendulum', 'Weighted gain', 1, 1.836, 'Worst case'],
])(
  'the example %s runs from the start page',
  async (title, label, least, most, plot) => {
    const app = await appForTest();
    const { page } = app;
    await openStudy(page, title);
    expect((await run(app)).status).toBe('ok');
    expect(await numberAt(page, label)).toBeGreaterThan(least);
    expect(await numberAt(page, label)).toBeLessThanOrEqual(most);
    await page.getByText(plot, { exact: true }).first().waitFor();
    expect(await page.getByText('Other settings').count()).toBe(0);
    expect(await seriousFindings(page)).toEqual([]);
  },
  PATIENCE,
);

test(
  'the designed loop is proven stable for an uncertain mass and mode',
  async () => {
    const app = await appForTest({ colorScheme: 'dark' });
    const { page } = app;
    await openExample(page);
    await tune(page);
    await goTo(page, 'Uncertainty');
    await page.getByRole('checkbox', { name: 'Mass' }).click();
    await page
      .getByRole('checkbox', { name: /^Mode at/ })
      .first()
      .click();
    const { id, uncertain } = await run(app, 'Prove it');
    expect(uncertain.settings).toMatch(/^mass ± 20 %, [\d.]+ Hz ± 5 % · loop of run 2$/);
    expect(await figure(page, 'Verdict')).toBe('Stable');
    await run(app, 'Recheck');
    await page.getByText('Rechecked: valid.').waitFor();
    expect(await seriousFindings(page)).toEqual([]);
    expect(readdirSync(await save(app, 'Save certificate', 'proof'))).toContain('certificate.json');

    await type(page, 'Mass, either way', '90');
    await run(app, 'Prove it');
    expect(await figure(page, 'Verdict')).toBe('Unstable');

    await goTo(page, 'History');
    await button(page, `${id} Robust analysis`).click();
    await button(page, 'Show this run').click();
    await eventually(() => figure(page, 'Verdict')).toBe('Stable');
    await goTo(page, 'Goals');
    await type(page, 'Bandwidth', '50');
    await stepShows(page, 'Uncertainty', 'Out of date');
  },
  PATIENCE,
);

test(
  'a typed study is refused clearly, outlasts the window, is saved, and is repeated from the history',
  async () => {
    const app = await appForTest();
    await button(app.page, 'New project').click();
    await app.page.keyboard.press('Enter');
    await goTo(app.page, 'Uncertainty');
    await select(app.page, 'Kind of study', 'Robust LQ');
    await field(app.page, 'A').fill('0.9 + a/5, 1\n0');
    await button(app.page, 'Run the study').click();
    await app.page.getByText('A: Row 2 has 1 entry, but row 1 has 2').waitFor();
    expect(await seriousFindings(app.page)).toEqual([]);

    const page = await app.restart({ project: (await stateOf(app)).project.path });
    expect(await field(page, 'A').inputValue()).toBe('0.9 + a/5, 1\n0');
    await field(page, 'A').fill('0.9 + a/5');
    await field(page, 'B').fill('1');
    await field(page, 'Parameters').fill('a from -1 to 1');
    await type(page, 'Gain degree', '1');
    const { value } = await run(app);
    await show(page, 'Code');
    await page.getByRole('group', { name: /^gain\.[ch]$/ }).waitFor();
    expect(readdirSync(await save(app, 'Save the files', 'gain'))).toContain('gain.c');
    const file = join(await save(app, 'Save…', 'study'), 'robust-lq.design.json');
    expect(JSON.parse(readFileSync(file, 'utf8')).system).toEqual({ A: [['0.9 + a/5']], B: [[1]] });

    await button(page, 'Blank').click();
    await show(page, 'Result');
    await page.getByText('Other settings').waitFor();
    await choose(page, 'Open…', file);
    await eventually(() => field(page, 'A').inputValue()).toBe('0.9 + a/5');

    await goTo(page, 'History');
    await page.getByRole('cell', { name: 'a · gain of degree 1' }).waitFor();
    expect(await run(app, 'Run it again')).toMatchObject({ id: 2, value });
  },
  PATIENCE,
);

test(
  'a purified-output law tells of a conflict, and goes on to be verified and exported',
  async () => {
    const app = await appForTest();
    const { page } = app;
    await openStudy(page, 'Supply chain');
    await type(page, 'Order', '2');
    await type(page, 'At most', '0.5');
    expect(await seriousFindings(page)).toEqual([]);
    expect((await run(app)).status).toBe('conflict');
    await page.getByRole('group', { name: 'Limits in conflict' }).waitFor();

    await show(page, 'Problem');
    await type(page, 'At most', '');
    await run(app);
    await show(page, 'Verify');
    expect((await run(app, 'Verify the controller')).status).toBe('ok');
    await page.getByText('The sampled loop is stable.').waitFor();
    expect(await seriousFindings(page)).toEqual([]);
    await show(page, 'Export');
    await page.getByRole('checkbox', { name: 'Python' }).click();
    await type(page, 'Command at most', '12');
    await button(page, 'Names and units').click();
    await field(page, 'Controller').fill('Stock');
    await field(page, 'Controller').blur();
    expect((await run(app, 'Make the code')).status).toBe('ok');
    expect(await seriousFindings(page)).toEqual([]);
    expect(readdirSync(await save(app, 'Save the code', 'law', true))).toEqual(
      expect.arrayContaining(['controller.c', 'controller.py']),
    );
    expect(readFileSync(join(app.home, 'law', 'controller.h'), 'utf8')).toMatch(
      /-12 to 12[^]*stock_/,
    );
    expect((await stateOf(app)).project.workspace.exporting.commandLimits).toBeUndefined();
  },
  PATIENCE,
);

test('a message names the field, not its key in the design file', async () => {
  const app = await appForTest();
  await openStudy(app.page, 'Robust LQ 1');
  await field(app.page, 'Scheduled on').fill('b');
  await run(app);
  await app.page.getByText('"Scheduled on" names b, which is no parameter').waitFor();
});
