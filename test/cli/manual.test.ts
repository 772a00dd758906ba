import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { parseDesignFile } from '../../src/index.ts';
import { projectPath, temporaryFolder } from '../support/command-line.ts';

const read = (path) => readFileSync(projectPath(path), 'utf8');
const blocksOf = (page, language) =>
  [...read(page).matchAll(/^```(\w*)\n(.*?)^```/gms)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
const PAGES = [
  'README.md',
  ...readdirSync(projectPath('docs')).flatMap((name) =>
    name.endsWith('.md') ? [`docs/${name}`] : [],
  ),
];
const { scripts } = JSON.parse(read('package.json'));
/** These install, test or wait for a window: .ci/run and the tests of `serve` run them. */
const AROUND_THE_TESTS = /^npm (ci|start|test|run test:long)$/;

function runCommandsOf(page) {
  const cwd = temporaryFolder();
  for (const name of ['resources', 'dist']) symlinkSync(projectPath(name), join(cwd, name));
  const commands = blocksOf(page, 'sh')
    .flatMap((block) => block.replaceAll('\\\n', '').split('\n'))
    .map((line) => line.replace(/\s*#.*/, ''))
    .filter((line) => line !== '' && !AROUND_THE_TESTS.test(line));
  return commands.map((command) => {
    const line = command
      .replace(/^npm run (\S+)/, (_, name) => scripts[name])
      .replace(/^npx loopwright/, 'node dist/cli/main.js');
    const { status, stdout, stderr } = spawnSync(line.replace(/^node/, `"${process.execPath}"`), {
      cwd,
      shell: true,
      encoding: 'utf8',
    });
    expect(status, `${command}\n${stderr}`).toBe(0);
    return stdout;
  });
}

it('runs the commands of the README', () => {
  const outputs = runCommandsOf('README.md');
  expect(outputs.length).toBeGreaterThan(1);
  for (const output of outputs) expect(output).toMatch(/Wrote to demo-output: .*controller\.c/);
});

it('runs the commands of the tutorial, which show what it says', () => {
  expect(runCommandsOf('docs/tutorial.md')).toEqual(
    [
      /600 lines/,
      /380 Hz/,
      /γ +2\.02.*Lower bound +1\.80.*peak +7\.1/s,
      /γ +1\.82.*zeros 380.*peak +6\.1/s,
      /Peak command +80\./,
      /No PID in this region does better than γ = 1\.80/,
      /^Valid/,
      /proven stable with a sensitivity peak below/,
      /single precision/,
      /^$/,
      /pass/i,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

it.each(PAGES)('has design files that parse, and links that lead somewhere, in %s', (page) => {
  for (const block of blocksOf(page, 'json').filter((text) => /"version": 1,\s*"kind"/.test(text)))
    parseDesignFile(JSON.parse(block), page);
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(
    ([, file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      if (!existsSync(projectPath(path))) return true;
      const headings = anchor ? [...read(path).matchAll(/^#+ (.*)/gm)] : [];
      return (
        anchor &&
        !headings.some(
          ([, title]) =>
            title
              .toLowerCase()
              .replace(/[^\p{L}\p{N} -]/gu, '')
              .replaceAll(' ', '-') === anchor,
        )
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
