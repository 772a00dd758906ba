import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { casePath } from '../support/cases.ts';
import {
  answerFolderDialog,
  appForTest,
  button,
  choose,
  field,
  figure,
  goTo,
  importFiles,
  openExample,
  select,
  seriousFindings,
  stepShows,
  tune,
  type,
} from './drive.ts';

const onScale = async (page, label) =>
  Number(await page.locator('.gamma-scale dl > div', { hasText: label }).locator('dd').innerText());

test('a detuned PID is certified, mapped, rechecked and replaced by the better one', async () => {
  const { page } = await appForTest({ shell: 'browser' });
  await openExample(page);
  await tune(page);
  const kd = Number(await field(page, 'Derivative kd').inputValue());
  await type(page, 'Derivative kd', String(0.8 * kd));
  await button(page, /^Undo.*Edit the controller/).waitFor();
  await page.keyboard.press('Control+Shift+E');
  await button(page, 'Hold ki').click();
  await page.getByText('Branch and bound on 2 parameters').waitFor();
  await button(page, 'Prove a bound').click();
  await page.getByText(/^No PID in this region does better/).waitFor();
  const figures = [];
  for (const label of ['Full-order', 'Certified', 'Best', 'Your'])
    figures.push(await onScale(page, label));
  expect(Math.max(figures[0], figures[1])).toBeLessThan(figures[2]);
  expect(figures[2]).toBeLessThan(figures[3]);
  expect(figures[2] / figures[1]).toBeLessThan(1.012);
  await page.getByRole('img', { name: 'γ over kp and kd' }).waitFor();
  await button(page, 'Recheck').click();
  await page.getByText('Rechecked: valid.').waitFor();
  expect(await seriousFindings(page)).toEqual([]);

  await button(page, 'Use the better one').click();
  await button(page, 'Now in use').waitFor();
  await stepShows(page, 'Controller', `γ = ${figures[2].toPrecision(4)}`);
  await goTo(page, 'Goals');
  await type(page, 'Bandwidth', '50');
  await page.keyboard.press('Control+7');
  await page.getByRole('row', { name: /Certificate.*kp, kd/ }).waitFor();
  await goTo(page, 'Certify');
  await page.getByText('certificate was made before the goals changed').waitFor();
}, 120_000);

test('a synthesis is certified, and an impossible request is refused before it starts', async () => {
  const { page } = await appForTest();
  await importFiles(page, [casePath('fourth-order.plant.json')]);
  await page.getByRole('radio', { name: 'Fixed order' }).click();
  await type(page, 'Order', '0');
  await button(page, 'Synthesize').click();
  await button(page, 'Test local optimality').waitFor();
  await goTo(page, 'Certify');
  await select(page, 'Norm', 'H2');
  await select(page, 'Method', 'Branch and bound');
  await page.getByRole('alert').filter({ hasText: 'is for the H∞ norm' }).waitFor();
  expect(await button(page, 'Prove a bound').getAttribute('aria-disabled')).toBe('true');
  await select(page, 'Norm', 'H∞');
  await page.getByRole('radio', { name: 'Ball' }).click();
  await button(page, 'Prove a bound').click();
  await page.getByText('Region: the ball that touches').waitFor();
  expect(await onScale(page, 'Certified')).toBeLessThanOrEqual(await onScale(page, 'Your'));
}, 120_000);

test('a typed polynomial is minimized, and its certificate is checked from the file', async () => {
  const app = await appForTest();
  const { page, home } = app;
  await button(page, 'New project').click();
  await page.keyboard.press('Enter');
  await goTo(page, 'Data');
  await page.keyboard.press('Control+Shift+G');
  await page.getByRole('radio', { name: 'Polynomial' }).click();
  await field(page, 'Variables').fill('x');
  await field(page, 'Minimize').fill('-x^6 + 4*x^4 - 4*x^2 + x/5');
  await field(page, 'Constraints').fill('x <= 1\nx >= -1');
  await button(page, 'Find the minimum').click();
  const bound = await figure(page, 'Certified bound');
  expect(Number(bound.replace('−', '-'))).toBeCloseTo(-1.350346, 5);
  expect(await field(page, 'Constraints').inputValue()).toBe('x <= 1\nx >= -1');
  expect(await page.getByRole('row', { name: /^x/ }).innerText()).toContain('−0.8350');
  expect(await seriousFindings(page)).toEqual([]);

  const folder = join(home, 'proof');
  await app.answerDialogs(folder);
  await button(page, 'Save certificate').click();
  await answerFolderDialog(app, folder);
  await page.getByText(/^Saved \d+ files/).waitFor();
  const path = join(folder, 'certificate.json');
  await page.getByRole('radio', { name: 'Certificate' }).click();
  await choose(page, 'Check a certificate', path);
  await page.getByText('Valid.', { exact: true }).waitFor();
  writeFileSync(
    path,
    JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), lowerBound: -1 }),
  );
  await choose(page, 'Check a certificate', path);
  await page.getByText('Not valid.', { exact: true }).waitFor();

  await page.getByRole('radio', { name: 'Polynomial' }).click();
  const problem = {
    version: 1,
    kind: 'polynomial',
    variables: [{ name: 'y', low: -2, high: 2 }],
    minimize: 'y^2-2*y',
  };
  writeFileSync(join(home, 'parabola.json'), JSON.stringify(problem));
  await choose(page, 'Open a design file', join(home, 'parabola.json'));
  await page.getByRole('row', { name: /^y/ }).waitFor();
  expect(await field(page, 'Variables').inputValue()).toBe('y from -2 to 2');
}, 120_000);
