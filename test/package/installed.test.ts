import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { designExample } from '../shell/design-example.ts';
import { launchBrowser } from '../support/browser.ts';
import { projectPath, temporaryFolder } from '../support/command-line.ts';
import { startServe } from '../support/serve.ts';
import { gitUrl, install, nodeOfVersion, packedFile, run } from './install.ts';

const EXAMPLE = 'node_modules/loopwright/resources/examples/linear-axis.csv';
const COMMAND = 'node_modules/.bin/loopwright';

describe.each([
  ['the packed file', packedFile],
  ['a git URL', gitUrl],
])('installed from %s', (_title, source) => {
  let folder, cwd;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'loopwright-install-'));
    cwd = join(folder, 'mon répertoire');
    install(source(folder), cwd);
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  it('holds the build and the resources, and nothing else', () => {
    const root = join(cwd, 'node_modules/loopwright');
    const files = readdirSync(root, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => relative(root, join(parentPath, name)));
    const resources = execFileSync('git', ['ls-files', '-z', 'resources', ':!resources/icons'], {
      cwd: projectPath(''),
      encoding: 'utf8',
    });
    expect(files.filter((file) => !file.startsWith('dist/')).sort()).toEqual(
      ['LICENSE', 'README.md', 'package.json', ...resources.split('\0').filter(Boolean)].sort(),
    );
    const built = /\.(c?js|d\.ts)$|^dist\/renderer\/.*\.(html|css|woff2|svg|wasm)$|licenses\.md$/;
    expect(files.filter((file) => file.startsWith('dist/') && !built.test(file))).toEqual([]);
  });

  it.each([20, 24])('designs on Node %i', (major) => {
    const out = `résultat ${major}`;
    const flags = '--bandwidth 60 --pid --notches 1 --sample-rate 4000 --target all --json';
    const printed = run(
      join(cwd, COMMAND),
      ['design', EXAMPLE, ...flags.split(' '), '--out', out],
      {
        cwd,
        node: nodeOfVersion(major),
      },
    );
    expect(JSON.parse(printed).status).toBe('ok');
    expect(readFileSync(join(cwd, out, 'controller.c'), 'utf8')).toContain('controller_step');
  });

  it.each([20, 24])('reads a MAT 7.3 file, whose reader loads on demand, on Node %i', (major) => {
    const file = projectPath('test/formats/mat/h5py-objects.mat');
    const printed = run(join(cwd, COMMAND), ['inspect', file, '--json'], {
      cwd,
      node: nodeOfVersion(major),
    });
    expect(JSON.parse(printed).status).toBe('ok');
  });

  it('says on Node 20 that serving needs a later one', () => {
    const node = nodeOfVersion(20);
    expect(() => run(join(cwd, COMMAND), ['serve'], { cwd, node })).toThrow(/Node(\.js)? 22/);
  });

  it('serves the page with its assets, and solves an example, on Node 24', async () => {
    expect(nodeOfVersion(24)).toBe(process.execPath);
    const server = await startServe(temporaryFolder(), [], join(cwd, COMMAND));
    onTestFinished(() => server.stop());
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const problems = [];
    page.on('pageerror', (error) => problems.push(String(error)));
    page.on('response', (response) => response.ok() || problems.push(response.url()));
    await page.goto(server.url);
    await page.getByRole('button', { name: /8 kg linear-motor axis/ }).waitFor();
    await page.evaluate(() => document.fonts.ready);
    const { runs } = await designExample(server.call);
    expect(runs.map(({ status }) => status)).toEqual(['ok', 'ok']);
    expect(problems).toEqual([]);
  });

  describe('the library', () => {
    beforeAll(() => {
      copyFileSync(new URL('consumer.ts', import.meta.url), join(cwd, 'consumer.ts'));
      const flags = '--strict --skipLibCheck false --module nodenext --target es2023';
      const compiler = projectPath('node_modules/typescript/bin/tsc');
      run(process.execPath, [compiler, ...flags.split(' '), 'consumer.ts'], { cwd });
    });

    it.each([20, 24])('compiles into a strict program that runs on Node %i', (major) => {
      const script = `
        import { readFileSync } from 'node:fs';
        import { codeFor } from './consumer.js';
        console.log(codeFor(readFileSync('${EXAMPLE}')));`;
      const printed = run(nodeOfVersion(major), ['--input-type=module', '-e', script], { cwd });
      expect(printed).toContain('controller_step');
    });
  });
});
