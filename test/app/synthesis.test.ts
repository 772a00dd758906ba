import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  appForTest,
  button,
  choose,
  eventually,
  figure,
  goTo,
  importFiles,
  select,
  seriousFindings,
  stateOf,
  type,
} from './drive.ts';

/** ẋ = a·x + w + u, z = (x, u), y = x. With u = −k·x, γ = √(1 + k²)/(k − a) and the decay rate is k − a. */
const lag = (a) => ({
  ...{ A: [[a]], B1: [[1]], B2: [[1]], C1: [[1], [0]], C2: [[1]] },
  ...{ D11: [[0], [0]], D12: [[0], [1]], D21: [[0]] },
});

test('a chain with a given factor keeps a decay rate on two plants, and is reduced with a weight', async () => {
  const app = await appForTest();
  const { page } = app;
  const file = (name, contents) => {
    writeFileSync(join(app.home, name), JSON.stringify(contents));
    return join(app.home, name);
  };
  await importFiles(page, [file('fast.json', lag(-2)), file('slow.json', lag(-1))]);
  await page.getByRole('radio', { name: 'Chain' }).click();
  await button(page, 'Remove Lead-lag').click();
  await select(page, 'New block', 'Given model');
  await button(page, 'Add the block').click();
  await type(page, 'Transfer function', '1/(s - 1)');
  await page.getByText('must be stable apart from integrators').waitFor();
  await type(page, 'Transfer function', '2');
  await type(page, 'Decay rate at least', '5');
  await button(page, 'Synthesize').click();
  // The slow plant needs k = 4, half of which is the given factor.
  await eventually(async () => Number(await figure(page, 'Cost γ'))).toBeCloseTo(17 ** 0.5 / 5, 2);
  const cell = async (name) =>
    Number((await page.getByRole('row', { name }).getByRole('cell').innerText()).replace('−', '-'));
  expect(await cell('fast.json')).toBeCloseTo(17 ** 0.5 / 6, 2);
  expect(await cell(/^gain/)).toBeCloseTo(-2, 1);
  expect(await seriousFindings(page)).toEqual([]);

  await page.getByRole('radio', { name: 'Fixed order' }).click();
  await type(page, 'Order', '1');
  await select(page, 'Its own poles', 'Stable only');
  await button(page, 'Synthesize').click();
  await eventually(() => figure(page, 'Controller states')).toBe('1');

  await goTo(page, 'Orders');
  await page.getByRole('radio', { name: 'Reduce' }).click();
  await type(page, 'To order', '0');
  await select(page, 'Method', 'Weighted');
  await select(page, 'Output weight', 'None');
  const reduce = page.getByRole('button', { name: 'Reduce', exact: true });
  await reduce.click();
  await button(page, 'Choose a weight').click();
  expect(await page.evaluate(() => document.activeElement.id)).toBe('output-weight');
  await select(page, 'Input weight', 'A file');
  await choose(page, 'Choose the input weight', file('weight.json', { tf: '1/(s + 1)' }));
  await page.getByText('weight.json', { exact: true }).waitFor();
  await reduce.click();
  await eventually(() => figure(page, 'States')).toBe('1 → 0');
  const { runs } = (await stateOf(app)).project;
  expect(runs[1].study).toMatchObject({ stable: true, otherPlants: ['slow.json'] });
  expect(runs.at(-1).files).toContain('weight.json');
}, 120_000);

test('methods are compared in one action', async () => {
  const app = await appForTest();
  const { page } = app;
  writeFileSync(join(app.home, 'lag.json'), JSON.stringify(lag(-2)));
  await importFiles(page, [join(app.home, 'lag.json')]);
  await page.getByRole('radio', { name: 'Compare' }).click();
  await type(page, 'Order', '0');
  for (const name of ['Reduction only', 'Interior point', 'Cone complementarity', 'XK iteration'])
    await page.getByRole('checkbox', { name }).uncheck();
  await button(page, 'Compare the methods').click();
  await button(page, 'Show Full order').first().click();
  await page.getByText('Closed loop: Full order').first().waitFor();
  const cells = await page
    .getByRole('row', { name: /^Simplex/ })
    .getByRole('cell')
    .allInnerTexts();
  expect(Number(cells[1])).toBeCloseTo(1 / Math.sqrt(5), 2);
  expect(await page.getByRole('row', { name: /^Reduction/ }).count()).toBe(0);
  expect(await seriousFindings(page)).toEqual([]);
}, 120_000);

test('a chain takes a start, a lock and a bound, and the better one of its certificate', async () => {
  const app = await appForTest();
  const { page } = app;
  writeFileSync(join(app.home, 'lag.json'), JSON.stringify(lag(-2)));
  await importFiles(page, [join(app.home, 'lag.json')]);
  await page.getByRole('radio', { name: 'Chain' }).click();
  await button(page, 'Starts, bounds and locks').click();
  // What is said of a block goes with it.
  await type(page, 'leadLag1.zeroHz', '3');
  await button(page, 'Remove Lead-lag').click();
  const gamma = async () => Number(await figure(page, 'Cost γ'));

  await type(page, 'gain', '-2');
  await button(page, 'Lock gain').click();
  await button(page, 'Synthesize').click();
  await eventually(gamma).toBeCloseTo(5 ** 0.5 / 4, 3);
  expect(await seriousFindings(page)).toEqual([]);

  await button(page, 'Lock gain').click();
  await type(page, 'Highest', '-1');
  await button(page, 'Synthesize').click();
  await eventually(gamma).toBeCloseTo(2 ** 0.5 / 3, 3);

  await goTo(page, 'Certify');
  await button(page, 'Prove a bound').click();
  await button(page, 'Use the better one').click();
  await page.getByRole('heading', { level: 1, name: 'Synthesis' }).waitFor();
  await eventually(gamma).toBeCloseTo(1 / 5 ** 0.5, 2);
}, 180_000);

test('one loop drives two actuators through a typed column', async () => {
  const app = await appForTest();
  const { page } = app;
  const twoActuators = {
    ...lag(-2),
    B2: [[1, 1]],
    C1: [[1], [0], [0]],
    D11: [[0], [0], [0]],
    D12: [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
  };
  writeFileSync(join(app.home, 'two.json'), JSON.stringify(twoActuators));
  await importFiles(page, [join(app.home, 'two.json')]);
  await page.getByRole('radio', { name: 'Chain' }).click();
  await select(page, 'Decoupling', 'As typed');
  await type(page, 'Actuator matrix', '[1 1]');
  await page.getByText('give 2 rows').waitFor();
  await type(page, 'Actuator matrix', '[1; 1]');
  await button(page, 'Synthesize').click();
  // γ = √(1 + 2k²)/(2 + 2k), which is least at k = 1/2.
  await eventually(async () => Number(await figure(page, 'Cost γ'))).toBeCloseTo(1 / 6 ** 0.5, 2);
}, 120_000);
