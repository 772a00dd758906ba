import { chmodSync, copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { migrate, migrations, versionOf } from '../../src/project/migrations.ts';
import { overviewOf } from '../../src/project/overview.ts';
import { Project } from '../../src/project/project.ts';
import { openDatabase } from '../../src/project/sqlite.ts';
import { runDesignFile } from '../../src/workflow/run.ts';
import { expectRelative } from '../support/closeness.ts';
import { runFiles } from '../../src/workflow/archive.ts';
import { projectPath, temporaryFolder } from '../support/command-line.ts';

function versionOneCopy() {
  const path = join(temporaryFolder(), 'old.loopwright');
  copyFileSync(projectPath('test/project/version-1.loopwright'), path);
  return path;
}

function inSql(path, sql) {
  const database = openDatabase(path, {});
  try {
    database.exec(sql);
  } finally {
    database.close();
  }
}

describe('a version 1 project', () => {
  it('exports its controller to every target', () => {
    const project = Project.open(versionOneCopy(), 'read');
    const { design, result } = project.runs.get(4);
    const files = runFiles({ ...design, export: { targets: 'all' } }, result, (file) =>
      project.files.read(file),
    );
    project.close();
    expect(files.map(({ name }) => name)).toEqual(
      expect.arrayContaining([
        'controller.c',
        'controller_fixed.c',
        'controller.st',
        'report.html',
      ]),
    );
  });

  it.each(['read', 'write'])('opens whole, to %s', (access) => {
    const project = Project.open(versionOneCopy(), access);
    const { workspace, plants, runs, exports, undoLabel } = overviewOf(project);
    expect(workspace).toMatchObject({
      goals: { bandwidthHz: [20] },
      locked: ['lowPassHz'],
      controllerRun: 4,
      excitation: { signal: 'prbs' },
      plants: [
        { file: 'belt-drive response.csv', recording: { records: [{ file: 'belt-drive.csv' }] } },
      ],
      notes: 'Kept as a fixture.',
    });
    expect(plants).toMatchObject([{ status: 'ready', estimateRun: 1, fitRun: 2 }]);
    expect(runs.map(({ kind, name, stale, parents }) => [kind, name, stale, parents])).toEqual([
      ['estimate', '', [], []],
      ['fit', '', [], [1]],
      ['design', 'At 25 Hz', ['goals'], [2]],
      ['design', '', [], [2, 3]],
    ]);
    expect([exports[0].runId, undoLabel]).toEqual([4, 'Write notes']);
    expect(Buffer.from(project.exports.files(1).get('controller.c')).toString()).toContain(
      'controller_step',
    );
    for (const { design, result } of [1, 4].map((id) => project.runs.get(id)))
      expectRelative(
        runDesignFile(design, { readFile: (name) => project.files.read(name) }).value,
        result.value,
        0.01,
      );
    expect(project.runs.get(1).result.frequencyHz).toHaveLength(200);
    project.close();
  });

  it('can still undo its last edit', () => {
    const project = Project.open(versionOneCopy());
    project.change(() => project.documents.step('undo'));
    expect(project.workspace().notes).toMatch(/Simulated/);
    project.close();
  });
});

describe('a file that is refused is left untouched', () => {
  const overwrite = (path, change) => writeFileSync(path, change(readFileSync(path)));

  it.each([
    ['newer', (path) => inSql(path, 'PRAGMA user_version = 99'), /newer Loopwright \(format 99/],
    ['foreign', (path) => inSql(path, 'PRAGMA application_id = 7'), /not a Loopwright project/],
    ['empty', (path) => writeFileSync(path, ''), /not a Loopwright project/],
    ['cut short', (path) => overwrite(path, (bytes) => bytes.subarray(0, 20_000)), /damaged/],
    [
      'overwritten inside',
      (path) => overwrite(path, (bytes) => bytes.fill(0xff, 8192, 20_480)),
      /damaged/,
    ],
    ['missing a table', (path) => inSql(path, 'DROP TABLE edits'), /damaged/],
    [
      'garbled in a document',
      (path) => inSql(path, `UPDATE documents SET body = '{"se'`),
      /damaged/,
    ],
    ['read-only', (path) => chmodSync(path, 0o444), /read-only/],
  ])('%s', (_, spoil, message) => {
    const path = versionOneCopy();
    spoil(path);
    const bytes = readFileSync(path);
    expect(() => Project.open(path)).toThrow(message);
    expect(readFileSync(path).equals(bytes)).toBe(true);
    expect(readdirSync(dirname(path))).toHaveLength(1);
  });

  it('already open', () => {
    const path = versionOneCopy();
    const first = Project.open(path);
    expect(() => Project.open(path)).toThrow(/already open/);
    first.close();
    Project.open(path).close();
  });
});

it('a read-only project can still be read', () => {
  const path = versionOneCopy();
  chmodSync(path, 0o444);
  const project = Project.open(path, 'read');
  expect(project.runs.all()).toHaveLength(4);
  project.close();
});

it('runs and files never change, and other bytes get another name', () => {
  const path = versionOneCopy();
  expect(() => inSql(path, `UPDATE runs SET result = '{}'`)).toThrow(/runs never change/);
  expect(() => inSql(path, 'DELETE FROM files')).toThrow(/files never change/);
  const project = Project.open(path);
  const names = [
    ['a.csv', 'x'],
    ['A.csv', 'x'],
    ['a.csv', 'y'],
    ['../b', 'z'],
  ].map(([name, text]) => project.files.add(name, Buffer.from(text)));
  expect(names).toEqual(['a.csv', 'a.csv', 'a (2).csv', '.._b']);
  project.close();
});

it('a file whose bytes were changed is refused, until it is imported again', () => {
  const path = versionOneCopy();
  const sound = Project.open(path);
  const bytes = sound.files.read('belt-drive.csv');
  sound.close();
  inSql(path, `INSERT OR REPLACE INTO file_parts SELECT sha256, 0, zeroblob(size) FROM files`);
  const project = Project.open(path);
  expect(() => project.files.read('belt-drive.csv')).toThrow(/damaged: import the file again/);
  expect(project.files.add('belt-drive.csv', bytes)).toBe('belt-drive.csv');
  expect(Buffer.compare(project.files.read('belt-drive.csv'), bytes)).toBe(0);
  project.close();
});

it('migrations run in order, and a failing one takes all back', () => {
  const database = openDatabase(versionOneCopy(), {});
  const later = [...migrations, 'CREATE TABLE later (a)', 'ALTER TABLE later ADD b'];
  expect(() => migrate(database, [...later, 'NOT SQL'])).toThrow(/syntax/);
  expect([versionOf(database), database.pragma('table_info(later)')]).toEqual([1, []]);
  migrate(database, later);
  expect([versionOf(database), database.pragma('table_info(later)').length]).toEqual([
    later.length,
    2,
  ]);
  database.close();
});
