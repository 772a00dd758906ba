import { expect, test } from 'vitest';
import { casePath } from '../support/cases.ts';
import { appForTest, button, importFiles, seriousFindings } from './drive.ts';

test('the interior point method is given a form', async () => {
  const { page } = await appForTest();
  await importFiles(page, [casePath('two-mass.plant.json')]);
  await page.getByRole('radio', { name: 'Fixed order' }).click();
  await page.getByLabel('Method', { exact: true }).selectOption({ label: 'Interior point' });
  await page.getByLabel('Form', { exact: true }).selectOption({ label: 'PID in each loop' });
  await button(page, 'Synthesize').click();
  await page.getByText(/Newton steps/).waitFor();
  await page.screenshot({ path: '/tmp/w/barrier7/form.png' });
  expect(await seriousFindings(page)).toEqual([]);
  await page
    .getByRole('link', { name: /History/ })
    .or(button(page, 'History'))
    .first()
    .click();
  await page
    .getByText(/Order 2, Interior point, PID/)
    .first()
    .waitFor();
});
