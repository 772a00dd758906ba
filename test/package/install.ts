// Installs the package in an empty folder, as someone without this checkout would.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { projectPath } from '../support/command-line.ts';
import { missing } from '../support/requirement.ts';

const checkout = resolve(projectPath(''));

/** Without what `npm run` adds, since the checkout's tools would hide a missing dependency. */
const userPath = process.env.PATH.split(delimiter).filter(
  (folder) => !folder.includes('node_modules'),
);
const userEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(NODE_ENV|NODE_PATH|VITEST.*)$/.test(name)),
  ),
  PATH: userPath.join(delimiter),
};

/** Gives the output, or throws with all that the program said. */
export function run(program, words, { cwd, node = undefined }) {
  const env = node ? { ...userEnv, PATH: dirname(node) + delimiter + userEnv.PATH } : userEnv;
  const { status, error, stdout, stderr } = spawnSync(program, words, {
    cwd,
    env,
    encoding: 'utf8',
    timeout: 800_000,
  });
  if (status !== 0) throw error ?? new Error(`${program} ${words.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

/** The tests' own Node, or one on the PATH. */
export function nodeOfVersion(major) {
  const found = [process.execPath, ...userPath.map((folder) => join(folder, 'node'))].find((path) =>
    spawnSync(path, ['--version'], { encoding: 'utf8' }).stdout?.startsWith(`v${major}.`),
  );
  return found ?? missing(`Node ${major} is not on the PATH.`);
}

export function packedFile(folder) {
  run('npm', ['pack', '--pack-destination', folder], { cwd: checkout });
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
}

/** npm clones the last commit, installs its tools and builds it. */
export function gitUrl() {
  const commit = execFileSync('git', ['rev-parse', 'HEAD'], { cwd: checkout, encoding: 'utf8' });
  return `git+${pathToFileURL(checkout).href}#${commit.trim()}`;
}

export function install(source, cwd) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source], { cwd });
}
