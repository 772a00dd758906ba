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
  seriousFindings,
  stepShows,
  stepTitles,
  tune,
  type,
} from './drive.ts';

test.each(['light', 'dark'])(
  'no screen has a serious finding in the %s theme',
  async (colorScheme) => {
    const { page } = await appForTest({ colorScheme });
    const check = async (screen) => expect.soft(await seriousFindings(page), screen).toEqual([]);
    await check('start');
    expect(await page.locator('html').getAttribute('data-theme')).toBe(colorScheme);
    await button(page, 'New project').click();
    await check('dialog');
    await page.keyboard.press('Enter');
    await page.getByText('Drop a measurement here', { exact: true }).waitFor();
    await check('empty');
    await importFiles(page, casePath('stage-centre.model.json'));
    await stepShows(page, 'Model', 'As given');
    await check('3×3');
    await goTo(page, 'Goals');
    await check('suggested goals');
    await button(page, 'Close the project').click();
    await check('recent projects');

    await openExample(page);
    await tune(page);
    for (const title of stepTitles) {
      await goTo(page, title);
      await check(title);
    }
    await goTo(page, 'Controller');
    await type(page, 'Derivative kd', '1e5');
    await stepShows(page, 'Verify', 'Unstable');
    await goTo(page, 'Verify');
    await check('unstable');
    for (const name of ['Margin table', 'Charts', 'Poles']) {
      await page.getByRole('radio', { name }).click();
      await check(name);
    }
  },
  300_000,
);

test('the keyboard alone opens an example, moves a slider, tunes and switches the theme', async () => {
  const { page } = await appForTest({ shell: 'browser' });
  async function tabTo(locator) {
    await locator.waitFor();
    for (let presses = 0; presses < 40; presses++) {
      await page.keyboard.press('Tab');
      if (await locator.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error(`Tab never reaches ${locator}.`);
  }
  await tabTo(button(page, /8 kg linear-motor axis/));
  await page.keyboard.press('Enter');
  await stepShows(page, 'Model', 'error');
  await page.keyboard.press('Control+3');
  await tabTo(page.getByRole('slider', { name: 'Bandwidth' }));
  await page.keyboard.press('ArrowLeft');
  await stepShows(page, 'Goals', '58.9 Hz');
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('Shift+ArrowUp');
  await eventually(() => field(page, 'Bandwidth').inputValue()).toBe('64.79');
  await page.keyboard.press('Control+Enter');
  await stepShows(page, 'Controller', 'γ =');
  await page.keyboard.press('Control+Shift+L');
  await page.reload();
  await eventually(() => page.locator('html').getAttribute('data-theme')).toBe('dark');
});
