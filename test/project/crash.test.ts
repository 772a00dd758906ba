import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { seededRandom } from '../../src/base/random.ts';
import { Project } from '../../src/project/project.ts';
import { openDatabase } from '../../src/project/sqlite.ts';
import { projectPath, temporaryFolder } from '../support/command-line.ts';

it('killing the service at 50 random moments loses no acknowledged edit and harms no file', async () => {
  const home = temporaryFolder();
  const path = join(home, 'killed.loopwright');
  Project.create(path).close();
  const random = seededRandom(3);
  let saved = 1;
  for (let round = 0; round < 50; round++) {
    const child = spawn(
      process.execPath,
      [projectPath('test/project/editing-until-killed.ts'), home, path, String(saved + 1)],
      { stdio: ['ignore', 'pipe', 'inherit'] },
    );
    let output = '';
    child.stdout.on('data', (text) => (output += text));
    const closed = once(child, 'close');
    await Promise.race([once(child.stdout, 'data'), closed]);
    await setTimeout(random.uniform(0, 30));
    child.kill('SIGKILL');
    expect((await closed)[1]).toBe('SIGKILL');

    const acknowledged = Number(output.trim().split('\n').at(-1));
    const project = Project.open(path);
    const { seed, notes } = project.workspace();
    expect([acknowledged, acknowledged + 1]).toContain(seed);
    expect([notes, project.documents.labels().undoLabel]).toEqual([
      `${seed} `.repeat(5000),
      `Edit ${seed}`,
    ]);
    project.close();
    saved = seed;
  }
  const database = openDatabase(path, {});
  expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
  expect(database.prepare('SELECT count(*) FROM edits').pluck().get()).toBe(saved - 1);
  database.close();
}, 300_000);
