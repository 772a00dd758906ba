// The window's side of the desktop bridge, with a stand-in for Electron in front of the real service.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { transportTo } from '../support/serve.ts';
import { appForTest, button, eventually, openExample, stateOf, stepShows } from './drive.ts';

test('menu actions, native dialogs and a dropped project do their work', async () => {
  const app = await appForTest({ shell: 'browser' });
  const { page, home } = app;
  const copy = join(home, 'Copy.loopwright');
  await page.exposeFunction('callService', (name, input) => app.call(name, input));
  await page.addInitScript(
    ({ copy, folder }) => {
      window.loopwright = {
        call: (name, input) => window.callService(name, JSON.parse(JSON.stringify(input))),
        subscribe: (listener) => void (window.sendEvent = listener),
        onAction: (listener) => void (window.sendAction = listener),
        chooseProjectToOpen: async () => copy,
        chooseProjectToSave: async () => copy,
        chooseFolder: async () => folder,
        pathOf: () => copy,
      };
    },
    { copy, folder: join(home, 'firmware') },
  );
  await page.reload();
  onTestFinished(
    transportTo(app.url).subscribe((event) =>
      page.evaluate((one) => window.sendEvent(one), event).catch(() => undefined),
    ),
  );
  const menu = (kind, rest) =>
    page.evaluate((action) => window.sendAction(action), { kind, ...rest });
  const openName = async () => (await stateOf(app)).project?.name;

  await openExample(page);
  const { path } = (await stateOf(app)).project;
  await menu('solve');
  await stepShows(page, 'Controller', 'γ =');
  await menu('undo');
  await stepShows(page, 'Controller', 'Not tuned yet');
  await menu('redo');
  await menu('go', { step: 'export' });
  await button(page, 'Save the files').click();
  await eventually(() => existsSync(join(home, 'firmware', 'controller.c'))).toBe(true);

  await menu('save-copy');
  await page.getByText('Saved a copy').waitFor();
  await menu('open-project');
  await eventually(openName).toBe('Copy');
  await menu('open-path', { path });
  await eventually(openName).toBe('Linear axis');
  await menu('close-project');
  await eventually(openName).toBeUndefined();
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([''], 'Copy.loopwright'));
    window.dispatchEvent(new DragEvent('drop', { dataTransfer }));
  });
  await eventually(openName).toBe('Copy');
  expect(await page.getByRole('dialog').count()).toBe(0);
});
