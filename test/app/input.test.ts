import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { casePath } from '../support/cases.ts';
import {
  appForTest,
  button,
  eventually,
  field,
  goTo,
  importFiles,
  openExample,
  settled,
  stateOf,
  stepShows,
  type,
} from './drive.ts';

const file = (name, contents) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(contents) });
const example = readFileSync(
  new URL('../../resources/examples/linear-axis.csv', import.meta.url),
  'utf8',
);

test('a bad file is refused by name, and a dropped good one is taken', async () => {
  const app = await appForTest();
  const { page } = app;
  await importFiles(page, file('photo.csv', [0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 1, 2, 3]));
  expect(await page.getByRole('alert').innerText()).toContain('photo.csv');
  expect((await stateOf(app)).project).toBeNull();

  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'axis.csv'));
    return transfer;
  }, example);
  await page.dispatchEvent('body', 'dragover', { dataTransfer });
  await page.getByText('Drop to import').waitFor();
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await stepShows(page, 'Data', 'To be confirmed');
  expect(await page.getByRole('alert').count()).toBe(0);
});

test('a message that names a flag leads to its control, which changes how the file reads', async () => {
  const { page } = await appForTest();
  await importFiles(page, file('bare.csv', example.split('\n').slice(2).join('\n')));
  await button(page, 'Choose the columns').first().click();
  expect(await page.evaluate(() => document.activeElement.labels[0].textContent)).toBe('Frequency');
  await page.getByLabel('Frequency unit').selectOption({ label: 'kHz' });
  await page.getByText('4 kHz to 1.5 MHz').waitFor();
});

test('a file that is no project is refused and left as it was', async () => {
  const app = await appForTest();
  const path = join(app.home, 'notes.loopwright');
  writeFileSync(path, 'Not a database.');
  await app.answerDialogs(path);
  await button(app.page, 'Open a project').click();
  if (app.shell === 'browser') await type(app.page, 'Folder or project file', path);
  expect(await app.page.getByRole('alert').innerText()).toContain('notes.loopwright');
  expect(readFileSync(path, 'utf8')).toBe('Not a database.');
});

test('a number that cannot be used is explained, and not saved', async () => {
  const app = await appForTest();
  const { page } = app;
  await openExample(page);
  await goTo(page, 'Goals');
  const { workspace } = (await stateOf(app)).project;
  for (const [text, complaint] of [
    ['fast', 'Enter a number'],
    ['-3', 'above 0'],
    ['900', 'below the roll-off'],
  ]) {
    await type(page, 'Integrator', text);
    expect(await page.getByRole('alert').innerText()).toContain(complaint);
  }
  await page.keyboard.press('Escape');
  expect(await field(page, 'Integrator').inputValue()).toBe('12');
  expect((await stateOf(app)).project.workspace).toEqual(workspace);
});

test('a 3×3 response is drawn as a grid, and one entry of it can be fitted', async () => {
  const app = await appForTest();
  const { page } = app;
  await importFiles(page, casePath('stage-centre.csv'));
  await eventually(() => page.locator('.plot-curve').count()).toBe(9);
  await page.getByLabel('Entry', { exact: true }).selectOption({ label: 'In 2 → Out 2' });
  await page.getByText('1 × 1').waitFor();
  await button(page, 'Confirm and fit').click();
  await stepShows(page, 'Model', 'error');
  expect((await stateOf(app)).project.workspace.plants[0].table).toEqual({ entry: [2, 2] });
});

test('markup in names, headers and notes stays text', async () => {
  const { page } = await appForTest();
  const markup = '<img src=x onerror=alert(1)><b>bold</b>';
  await importFiles(
    page,
    file(
      '<b>axis.csv',
      example.replace('Real,Imag', `Real,Imag,${markup}`).replace(/^(\d.*)$/gm, '$1,0'),
    ),
  );
  await page.getByRole('columnheader', { name: markup }).waitFor();
  expect(await page.locator('b, main img').count()).toBe(0);
  await button(page, 'Confirm and fit').click();
  await stepShows(page, 'Model', 'error');
  await goTo(page, 'History');
  await field(page, 'Name').fill(markup);
  await field(page, 'Note').fill(markup);
  await page.getByRole('table', { name: 'Runs' }).getByText(markup).waitFor();
  await settled(page);
  await page.reload();
  await goTo(page, 'History');
  expect([await field(page, 'Name').inputValue(), await field(page, 'Note').inputValue()]).toEqual([
    markup,
    markup,
  ]);
  expect(await page.locator('b, main img').count()).toBe(0);
});
