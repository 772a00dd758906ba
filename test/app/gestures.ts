import { stepNames } from '../../src/service/protocol.ts';

const PATIENCE = { timeout: 90_000 };

export const stepTitles = stepNames.map((name) => name[0].toUpperCase() + name.slice(1));

export const button = (page, name) => page.getByRole('button', { name });
export const field = (page, name) => page.getByRole('textbox', { name, exact: true });
export const select = (page, name, label) =>
  page.getByRole('combobox', { name, exact: true }).selectOption({ label });
export const stepButton = (page, title) =>
  button(page.getByRole('navigation', { name: 'Steps' }), new RegExp(`^${title}`));

/** One of the headline numbers. */
export const figure = (page, label) =>
  page
    .locator('.figures > div', { has: page.getByText(label, { exact: true }) })
    .locator('.figure-value')
    .innerText();

export const stateOf = async (app) => (await app.call('getState', {})).value;

/** Waits until nothing is being fitted, tuned, loaded or drawn. */
export async function settled(page) {
  await page.waitForFunction(
    () => {
      if (document.querySelector('.tone-busy, [aria-busy=true]')) window.quietSince = undefined;
      else window.quietSince ??= performance.now();
      if (!(performance.now() - window.quietSince > 300)) return false;
      window.quietSince = undefined;
      return true;
    },
    undefined,
    PATIENCE,
  );
}

export const stepShows = (page, title, status) =>
  stepButton(page, title).filter({ hasText: status }).waitFor(PATIENCE);

export async function goTo(page, title) {
  await stepButton(page, title).click();
  await page.getByRole('heading', { level: 1, name: title }).waitFor();
}

export async function type(page, name, text) {
  await field(page, name).fill(text);
  await field(page, name).press('Enter');
}

/** Presses a button, and answers the file dialog that it opens. */
export async function choose(page, name, files) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button(page, name).click(),
  ]);
  await chooser.setFiles(files);
}

export const importFiles = (page, files) =>
  choose(page, /^(Import a (file|generalized plant)|Add a case)/, files);

export async function tune(page) {
  await goTo(page, 'Controller');
  await button(page, /^Tune (a controller|afresh)/).click();
  await stepShows(page, 'Controller', 'γ =');
  await settled(page);
}

export async function openExample(page) {
  await button(page, /8 kg linear-motor axis/).click();
  await stepShows(page, 'Model', 'error');
}

/** Presses the slider's thumb and moves it; the caller lets go with `page.mouse.up()`. */
export async function dragSlider(page, name, pixels) {
  const slider = page.getByRole('slider', { name });
  const { x, y, width, height } = await slider.boundingBox();
  const share = await slider.evaluate(({ value, min, max }) => (value - min) / (max - min));
  const thumb = x + 8 + share * (width - 16);
  await page.mouse.move(thumb, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(thumb + pixels, y + height / 2, { steps: 4 });
}

/** Saves the export in `folder`, through whichever dialog the shell has. */
export async function saveExport(app, folder) {
  await app.answerDialogs(folder);
  await button(app.page, 'Save the files').click();
  await answerFolderDialog(app, folder);
}

export async function answerFolderDialog({ page, shell }, folder) {
  if (shell !== 'browser') return;
  await field(page, 'Folder').fill(folder);
  await field(page, 'Subfolder').fill('');
  await button(page.getByRole('dialog'), 'Save').click();
}
