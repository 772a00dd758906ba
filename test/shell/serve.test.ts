import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { launchApp } from '../support/app.ts';
import { loopwright, projectPath, temporaryFolder } from '../support/command-line.ts';
import { startServe, transportTo } from '../support/serve.ts';

async function serve(home, words = []) {
  const server = await startServe(home, words);
  onTestFinished(() => server.stop());
  return server;
}

describe('loopwright serve', () => {
  it.each(['SIGINT', 'SIGTERM'])(
    'closes the project at %s, and can open it again',
    async (signal) => {
      const home = temporaryFolder();
      const first = await serve(home);
      expect(first.printed).toEqual({ status: 'ok', url: first.url, seconds: expect.any(Number) });
      await first.call('newProject', { name: 'Axis' });
      await first.call('editWorkspace', { changes: { notes: 'kept' }, label: 'Edit the notes' });
      const { path } = (await first.call('getState')).value.project;
      expect(await first.stop(signal)).toBe(0);
      expect(readdirSync(dirname(path))).toEqual(['Axis.loopwright']);

      const second = await serve(home, [path]);
      expect((await second.call('getState')).value.project.workspace.notes).toBe('kept');
    },
  );

  it('exits with status 2 for a busy port, a bad port or a missing project', async () => {
    const home = temporaryFolder();
    vi.stubEnv('LOOPWRIGHT_HOME', home);
    const { port } = new URL((await serve(home)).url);
    for (const [words, cause] of [
      [['--port', port], 'is in use'],
      [['--port', '65536'], 'from 0 to 65535'],
      [[join(home, 'none.loopwright')], 'none.loopwright'],
    ]) {
      expect(loopwright('serve --json', words)).toMatchObject({
        status: 2,
        json: { status: 'bad-input', message: expect.stringContaining(cause) },
      });
    }
  });

  it('takes the token out of the address, and keeps it over a reload and a second server', async () => {
    const app = await launchApp({ shell: 'browser' });
    onTestFinished(() => app.close());
    const { page, url } = app;
    const statusOfFirstCall = async (load) =>
      (await Promise.all([page.waitForResponse('**/api/call'), load()]))[0].status();
    await page.waitForURL(new URL('/', url).href);

    const other = await serve(temporaryFolder());
    const tab = await page.context().newPage();
    const [refused] = await Promise.all([
      tab.waitForRequest('**/api/call'),
      tab.goto(new URL('/', other.url).href),
    ]);
    expect(JSON.stringify(await refused.allHeaders())).not.toContain(url.split('=')[1]);
    await tab.goto(other.url);
    expect(await statusOfFirstCall(() => page.reload())).toBe(200);
  });
});

describe.runIf(process.platform === 'linux')('npm start', () => {
  it('says that there is no display, and serves', async () => {
    const child = spawn(process.execPath, [projectPath('scripts/start.ts'), '--json'], {
      env: { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', LOOPWRIGHT_HOME: temporaryFolder() },
    });
    const exited = once(child, 'exit');
    onTestFinished(() => child.kill() && exited);
    const [[said], [printed]] = await Promise.all([
      once(child.stderr, 'data'),
      once(child.stdout, 'data'),
    ]);
    expect(String(said)).toMatch(/no display.*browser instead/);
    expect(await transportTo(JSON.parse(printed).url).call('getState')).toMatchObject({ ok: true });
  });
});
