import { expect, test } from 'vitest';
import { casePath } from '../support/cases.ts';
import { appForTest, button, goTo, importFiles, select, seriousFindings, type } from './drive.ts';

test('the interior point method is given a form', async () => {
  const { page } = await appForTest();
  await importFiles(page, [casePath('two-mass.plant.json')]);
  await page.getByRole('radio', { name: 'Fixed order' }).click();
  await select(page, 'Method', 'Interior point');
  await select(page, 'Form', 'Diagonal');
  await type(page, 'Order', '3');
  await button(page, 'Synthesize').click();
  await page.getByText(/Newton steps/).waitFor();
  expect(await seriousFindings(page)).toEqual([]);
  await goTo(page, 'History');
  await page
    .getByText(/Order 3, Interior point, diagonal/)
    .first()
    .waitFor();
});
