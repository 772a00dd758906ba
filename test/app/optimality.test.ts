import { expect, test } from 'vitest';
import { casePath } from '../support/cases.ts';
import { appForTest, button, goTo, importFiles, seriousFindings, type } from './drive.ts';

test('a synthesis is tested for local optimality', async () => {
  const { page } = await appForTest();
  await importFiles(page, [casePath('two-mass.plant.json')]);
  await page.getByRole('radio', { name: 'Fixed order' }).click();
  await type(page, 'Order', '3');
  await button(page, 'Synthesize').click();
  await button(page, 'Test local optimality').click();
  await page.getByText('A local minimum.').waitFor();
  expect(await page.getByRole('row', { name: /^First order/ }).innerText()).toContain('holds');
  expect(await seriousFindings(page)).toEqual([]);

  await goTo(page, 'History');
  await button(page, '2 Optimality test').click();
  await page.getByText('A local minimum.').waitFor();
});
