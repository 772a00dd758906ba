import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Project } from '../../src/project/project.ts';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { runDesignFile } from '../../src/workflow/run.ts';
import { loopwright, projectPath, temporaryFolder } from '../support/command-line.ts';

const main = projectPath('dist/cli/main.js');
const [twoMass, stage] = ['two-mass', 'stage'].map((name) =>
  projectPath(`test/cases/${name}.plant.json`),
);
const hasSignals = process.platform !== 'win32';

/** Runs Node, and presses Ctrl-C at each cue on standard error in turn. */
async function interrupted(words, ...cues) {
  const child = spawn(process.execPath, words);
  onTestFinished(() => void child.kill('SIGKILL'));
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (chunk) => (stdout += chunk));
  child.stderr.on('data', (chunk) => {
    stderr += chunk;
    if (!cues[0]?.test(stderr)) return;
    cues.shift();
    child.kill('SIGINT');
  });
  const [status, signal] = await once(child, 'close');
  return { status, signal, stdout, stderr };
}

/** Runs the command where no file may grow beyond `blocks` of 512 bytes. */
const onFullDisk = (blocks, words, redirection = '') =>
  spawnSync(
    'sh',
    ['-c', `ulimit -f ${blocks}; exec "$@" ${redirection}`, 'sh', process.execPath, main, ...words],
    { encoding: 'utf8' },
  );

function projectWithRun(folder) {
  const path = join(folder, 'a.loopwright');
  const project = Project.create(path);
  const design = parseDesignFile(
    { version: 1, kind: 'synth', plant: { file: 'plant.json' }, order: 'full' },
    'design',
  );
  const bytes = readFileSync(twoMass);
  const result = runDesignFile(design, { readFile: () => bytes });
  project.change(() => {
    project.files.add('plant.json', bytes);
    project.runs.add({ design, result, seconds: 1, parents: [] });
  });
  project.close();
  return path;
}

describe.runIf(hasSignals)('Ctrl-C', () => {
  test.each([
    ['synth', [stage, '--order', '8'], /Tuning…/, 'controller.json'],
    ['compare', [twoMass, '--order', '2'], /γ = /, 'comparison.csv'],
  ])('%s keeps its best controller', async (command, words, cue, file) => {
    const out = temporaryFolder();
    const { status, stdout, stderr } = await interrupted(
      [main, command, ...words, '--json', '--out', out],
      cue,
    );
    expect(status).toBe(0);
    expect(stderr).toContain('Press Ctrl-C again');
    const { value, warnings } = JSON.parse(stdout);
    expect(value).toBeGreaterThan(1.7);
    expect(warnings.join()).toContain('cut short');
    expect(readdirSync(out)).toContain(file);
  });

  const script = (module, body) => [
    '--input-type=module',
    '--eval',
    `const own = await import(${JSON.stringify(new URL(`../../dist/${module}`, import.meta.url))});
     const { writeSync } = await import('node:fs'); ${body}`,
  ];

  test('a second one ends a search that does not stop', async () => {
    const body = `own.watchForCtrlC('heard').shouldStop(); writeSync(2, 'ready'); for (;;);`;
    const words = script('workflow/threads/interruption.js', body);
    expect((await interrupted(words, /ready/, /heard/)).signal).toBe('SIGINT');
  });

  test('the first one ends work that has nothing to keep', async () => {
    const body = `own.watchForCtrlC('heard'); writeSync(2, 'ready'); for (;;);`;
    const words = script('workflow/threads/interruption.js', body);
    expect((await interrupted(words, /ready/)).signal).toBe('SIGINT');
  });

  test('a write is finished first', async () => {
    const body = `own.uninterrupted(() => { process.kill(process.pid, 'SIGINT'); writeSync(1, 'whole'); });`;
    expect((await interrupted(script('cli/out-folder.js', body))).stdout).toBe('whole');
  });
});

describe.runIf(hasSignals)('a full disk', () => {
  const synth = ['synth', twoMass, '--order', 'full', '--quiet'];

  test('leaves the older files as they were, and no new folder', () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, 'controller.json'), 'older');
    for (const out of [folder, join(folder, 'new', 'deeper')]) {
      const { status, stderr } = onFullDisk(1, [...synth, '--out', out]);
      expect([status, stderr]).toEqual([2, expect.stringMatching(/Cannot write to .*larger than/)]);
      expect(readdirSync(folder)).toEqual(['controller.json']);
    }
    expect(readFileSync(join(folder, 'controller.json'), 'utf8')).toBe('older');
  });

  test('is an error for output that is sent to a file', () => {
    const file = join(temporaryFolder(), 'result.json');
    const { status, stderr } = onFullDisk(1, [...synth, '--json'], `> "${file}"`);
    expect([status, stderr]).toEqual([2, expect.stringContaining('all of the output')]);
  });

  test('leaves a project as it was', () => {
    const folder = temporaryFolder();
    const path = projectWithRun(folder);
    for (const words of [
      ['rerun', path, '1'],
      ['extract', path, '1', '--out', join(folder, 'out')],
    ]) {
      const { status, stderr } = onFullDisk(1, ['project', ...words, '--quiet']);
      expect([status, stderr]).toEqual([2, expect.stringMatching(/not saved|Cannot write/)]);
    }
    expect(loopwright('project list', [path], '--json').json.runs).toHaveLength(1);
    expect(readdirSync(folder)).toEqual(['a.loopwright']);
  });
});

test.each(['rerun', 'extract'])('project %s warns of older files in its folder', (command) => {
  const folder = temporaryFolder();
  const path = projectWithRun(folder);
  writeFileSync(join(folder, 'controller.c'), 'older');
  const { json } = loopwright('project', command, [path], '1 --json --out', [folder]);
  expect(json.warnings.join()).toContain('still holds controller.c');
});
