// The built preload script in Chromium, with no more than Electron's sandbox gives it.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { launchBrowser } from '../support/browser.ts';
import { projectPath } from '../support/command-line.ts';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

function runSandboxed([script, platform]) {
  const listeners = new Set();
  window.invoked = [];
  window.seen = [];
  window.send = (to, value) =>
    listeners.forEach(({ channel, listener }) => channel === to && listener({}, value));
  const electron = {
    contextBridge: { exposeInMainWorld: (name, api) => (window[name] = api) },
    webUtils: { getPathForFile: (file) => `/dropped/${file.name}` },
    ipcRenderer: {
      on: (channel, listener) => listeners.add({ channel, listener }),
      removeListener: (_channel, listener) =>
        listeners.forEach((entry) => entry.listener === listener && listeners.delete(entry)),
      async invoke(...words) {
        window.invoked.push(words);
        if (window.answer === undefined && words[0] === 'call') throw new Error('No handler');
        return window.answer;
      },
    },
  };
  const require = (name) => {
    if (name !== 'electron') throw new Error(`The sandbox has no ${name}.`);
    return electron;
  };
  new Function('require', 'process', script)(require, { platform });
}

async function preloadedPage(platform = 'linux') {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.setContent('<input id="name"><input id="slider" type="range">');
  const script = readFileSync(projectPath('dist/electron/preload.cjs'), 'utf8');
  await page.evaluate(runSandboxed, [script, platform]);
  return page;
}

const listen = (page) =>
  page.evaluate(() => void window.loopwright.onAction(({ kind }) => window.seen.push(kind)));
const seen = (page) => page.evaluate(() => window.seen);

describe('the preload script', () => {
  it('carries commands, dialogs and dropped files', async () => {
    const page = await preloadedPage();
    const results = await page.evaluate(async () => {
      const { loopwright } = window;
      const unanswered = await loopwright.call('undo');
      window.answer = '{"ok":true,"value":2}';
      const answered = await loopwright.call('edit', { gain: Infinity });
      window.answer = '/chosen';
      const chosen = await loopwright.chooseProjectToSave('Axis');
      return [unanswered.kind, answered, chosen, loopwright.pathOf(new File([], 'a.csv'))];
    });
    expect(results).toEqual(['failure', { ok: true, value: 2 }, '/chosen', '/dropped/a.csv']);
    expect(await page.evaluate(() => window.invoked.slice(1))).toEqual([
      ['call', '{"name":"edit","input":{"gain":null}}'],
      ['choose-project-to-save', 'Axis'],
    ]);
  });

  it('passes on events alone, until the listener stops', async () => {
    const page = await preloadedPage();
    await page.evaluate(() => {
      const stop = window.loopwright.subscribe((...words) => window.seen.push(words));
      window.send('event', '{"kind":"progress"}');
      stop();
      window.send('event', '{"kind":"state"}');
    });
    expect(await seen(page)).toEqual([[{ kind: 'progress' }]]);
  });

  it('keeps early actions for the first listener only', async () => {
    const page = await preloadedPage();
    await page.evaluate(() => window.send('action', { kind: 'open-path', path: '/a.loopwright' }));
    await listen(page);
    await listen(page);
    expect(await seen(page)).toEqual(['open-path']);
  });

  it('gives undo to the text while the caret is in a field, and else to the project', async () => {
    const page = await preloadedPage();
    await listen(page);
    const chooseUndo = () => page.evaluate(() => window.send('action', { kind: 'undo' }));

    await page.locator('#name').pressSequentially('axis');
    await chooseUndo();
    expect(await page.evaluate(() => window.invoked)).toEqual([['edit-text', 'undo']]);
    await page.keyboard.press('ControlOrMeta+z');
    expect(await page.inputValue('#name')).not.toBe('axis');
    expect(await seen(page)).toEqual([]);

    await page.fill('#name', 'kept');
    await page.focus('#slider');
    await chooseUndo();
    for (const keys of ['Control+z', 'Control+Shift+Z', 'Control+y'])
      await page.keyboard.press(keys);
    expect(await seen(page)).toEqual(['undo', 'undo', 'redo', 'redo']);
    expect(await page.inputValue('#name')).toBe('kept');
  });

  it('takes Command and not Control on macOS', async () => {
    const page = await preloadedPage('darwin');
    await listen(page);
    for (const keys of ['Control+z', 'Meta+Shift+Z']) await page.keyboard.press(keys);
    expect(await seen(page)).toEqual(['redo']);
  });
});
