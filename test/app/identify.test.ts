import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  canBeEdited,
  draftOf,
  emptyDraft,
  readDraft,
} from '../../renderer/steps/data/typed/draft.ts';
import { logSpaced } from '../../src/base/numbers.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { array, matFile } from '../formats/mat/writer.ts';
import { expectRelative } from '../support/closeness.ts';
import { projectPath } from '../support/command-line.ts';
import {
  answerFolderDialog,
  appForTest,
  button,
  eventually,
  field,
  figure,
  goTo,
  importFiles,
  saveExport,
  seriousFindings,
  settled,
  stateOf,
  stepShows,
  tune,
  type,
} from './drive.ts';

const choose = (page, name, label) =>
  page.getByRole('combobox', { name, exact: true }).selectOption({ label });
const switchTo = (page, name) => page.getByRole('radio', { name, exact: true }).click();
const expectAccessible = async (page) => expect.soft(await seriousFindings(page)).toEqual([]);
const firstModeHz = async (page) =>
  Number(await page.getByRole('region', { name: 'Modes' }).getByRole('cell').first().innerText());

test('closed-loop records become a controller, which a new estimate makes stale', async () => {
  const app = await appForTest();
  const { page } = app;
  await importFiles(page, projectPath('resources/examples/belt-drive.csv'));
  await button(page, 'Choose the input').waitFor();
  expect(await button(page, 'Estimate the response').isDisabled()).toBe(true);
  await choose(page, 'Input 1', 'Torque (Nm)');
  await choose(page, 'Output 1', 'Angle (rad)');
  await choose(page, 'Excitation 1', 'Excitation (Nm)');
  await eventually(() => page.locator('.plot-curve').count()).toBe(3);
  await expectAccessible(page);
  await button(page, 'Estimate the response').click();
  await page.getByText('The period is 1000 samples').waitFor();
  expect(await figure(page, 'Sample rate')).toMatch(/^2\skHz/);
  await expectAccessible(page);

  await button(page, 'Confirm and fit').click();
  await stepShows(page, 'Model', 'error');
  await switchTo(page, 'Order');
  await expectAccessible(page);
  const plot = page.getByRole('application', { name: 'Error by order' });
  await plot.click({ position: { x: (await plot.boundingBox()).width - 20, y: 40 } });
  await eventually(() => field(page, 'Order').inputValue()).not.toBe('');
  await eventually(() => figure(page, 'Order')).toBe(await field(page, 'Order').inputValue());
  await button(page, 'All automatic').click();
  await settled(page);
  expectRelative(await firstModeHz(page), 140, 0.01);

  await goTo(page, 'Goals');
  await type(page, 'Bandwidth', '25');
  await type(page, 'Sample rate', '2k');
  await tune(page);
  await goTo(page, 'Export');
  await saveExport(app, join(app.home, 'firmware'));
  await stepShows(page, 'Export', /Export\s+Saved/);

  await goTo(page, 'Data');
  await type(page, 'Output 1 factor', '1000');
  await stepShows(page, 'Data', 'To be estimated');
  await button(page, 'Estimate the response').click();
  await stepShows(page, 'Data', 'To be confirmed');
  await goTo(page, 'History');
  await page.getByText('In use, outdated').waitFor();
  await button(page, /^1 Estimate/).click();
  await button(page, 'Restore this run').click();
  await page.getByText('In use', { exact: true }).waitFor();
  await expectAccessible(page);
}, 240_000);

test('a MAT-file with a choice is settled in its preview, and can be used as records too', async () => {
  const w = logSpaced(10, 3000, 200);
  // 1 / (ω₀² − ω² + 2jζω₀ω), with ζ = 0.05.
  function resonance(natural) {
    const parts = w.map((omega) => [natural ** 2 - omega ** 2, 0.1 * natural * omega]);
    const inverse = (k, sign) =>
      parts.map((part) => (sign * part[k]) / (part[0] ** 2 + part[1] ** 2));
    return array([w.length, 1], inverse(0, 1), inverse(1, -1));
  }
  const wave = (step) =>
    array(
      [500, 1],
      Array.from({ length: 500 }, (_, n) => Math.sin(step * n * n)),
    );
  const bytes = matFile({
    left: resonance(100),
    right: resonance(400),
    grid: w,
    u: wave(0.1),
    y: wave(0.2),
  });
  const { page } = await appForTest({ colorScheme: 'dark' });
  await importFiles(page, [
    { name: 'cut.mat', mimeType: '', buffer: Buffer.from(bytes.subarray(0, 1000)) },
    { name: 'rig.mat', mimeType: '', buffer: Buffer.from(bytes) },
  ]);
  await stepShows(page, 'Data', 'Needs a choice');
  expect(await page.getByRole('alert').innerText()).toContain('cut.mat');
  await button(page, 'Dismiss').click();
  await expectAccessible(page);

  await switchTo(page, 'Time records');
  await page.getByText('Took u as the plant').waitFor();
  await switchTo(page, 'Response or model');
  await button(page, 'Take right').click();
  await choose(page, 'Frequencies', 'grid');
  await choose(page, 'Frequency unit', 'rad/s');
  await page.getByText('1.592 Hz to 477.5 Hz').waitFor();
  await expectAccessible(page);
  await button(page, 'Confirm and fit').click();
  await stepShows(page, 'Model', 'error');
  await settled(page);
  expectRelative(await firstModeHz(page), 400 / (2 * Math.PI), 1e-3);
});

test('an excitation is saved; a typed model is checked as it is typed, edited again and tuned', async () => {
  const app = await appForTest({ colorScheme: 'dark' });
  const { page } = app;
  await button(page, 'New project').click();
  await page.keyboard.press('Enter');
  await button(page, 'Make an excitation').click();
  await type(page, 'Band to', '3000');
  await page.getByRole('alert').waitFor();
  await type(page, 'Band to', '200');
  await type(page, 'Duration', '2');
  await eventually(() => figure(page, 'Duration')).toBe('2 s');
  await expectAccessible(page);
  await app.answerDialogs(app.home);
  await button(page, 'Save as CSV').click();
  await answerFolderDialog(app, app.home);
  await page.getByText('Saved 3 files').waitFor();
  expect(readFileSync(join(app.home, 'excitation.csv'), 'utf8').trim().split('\n')).toHaveLength(
    8001,
  );
  await button(page, 'Back to the data').click();

  await button(page, 'Type a model').click();
  await switchTo(page, 'Modes');
  await field(page, 'Frequency (Hz) of mode 1').fill('50');
  await page.getByText('Mode 1: enter its damping').waitFor();
  expect(await button(page, 'Use this model').isDisabled()).toBe(true);
  await expectAccessible(page);
  await switchTo(page, 'Transfer function');
  const expression = '1/(2*s^2) + 0.2/(s^2 + 40*s + (2*pi*300)^2)';
  await field(page, 'Expression in s').fill(expression);
  await eventually(() => firstModeHz(page)).toBe(300);
  await expectAccessible(page);
  await button(page, 'Use this model').click();
  await stepShows(page, 'Model', 'As given');

  await button(page, /^Edit$/).click();
  expect(await field(page, 'Expression in s').inputValue()).toBe(expression);
  await field(page, 'Delay').fill('250');
  await button(page, 'Use this model').click();
  await stepShows(page, 'Data', 'Model (2).json');
  const { plants } = (await stateOf(app)).project.workspace;
  expect(plants).toHaveLength(1);
  const { value } = await app.call('readSource', { file: plants[0].file });
  expect(value.written).toEqual({ tf: expression, delay: 250e-6 });
  await tune(page);
}, 240_000);

test.each([
  { form: 'tf', tf: '0.1/(z - 0.9)', Ts: 1e-3 },
  { form: 'tf', tf: 'exp(-1e-3*s)/s' },
  {
    form: 'state-space',
    matrices: { A: '[0 1; -2*pi -1]', B: '[0; 1]', C: '1 0', D: '0' },
    delay: 1e-4,
  },
  {
    form: 'modes',
    gain: 7,
    hasShapes: true,
    modes: [{ hz: '53', damping: '0.7', gain: '-1', inputs: '1 0.5', outputs: '2 0' }],
  },
])('a typed model comes back as it was typed: %j', (typed) => {
  const draft = { ...emptyDraft, ...typed };
  const { text, model } = readDraft(draft);
  expect(canBeEdited(model, JSON.parse(text))).toBe(true);
  expect(draftOf('Model (2).json', model, JSON.parse(text))).toEqual(draft);
});

test('damping is typed in per cent, and matrices changed elsewhere overrule their old text', () => {
  const mode = { hz: '53', damping: '0,7', gain: '1', inputs: '', outputs: '' };
  const { text } = readDraft({ ...emptyDraft, form: 'modes', modes: [mode] });
  expect(JSON.parse(text).modes).toEqual([{ hz: 53, damping: 0.007, gain: 1 }]);

  const written = {
    A: [[-5]],
    B: [[1]],
    C: [[1]],
    D: 0,
    source: { A: '-2*pi', B: '1', C: '1', D: '0' },
  };
  expect(draftOf('m.json', parseModel(written, 'm.json'), written).matrices.A).toBe('-5');
});
