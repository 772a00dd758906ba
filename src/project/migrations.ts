import type { Database } from './sqlite.ts';

/** "Lpwr", in the header of every project. */
export const APPLICATION_ID = 0x4c707772;

const neverChanging = (table: string): string =>
  ['UPDATE', 'DELETE']
    .map(
      (
        action,
      ) => `CREATE TRIGGER ${table}_refuse_${action.toLowerCase()} BEFORE ${action} ON ${table}
        BEGIN SELECT RAISE(ABORT, '${table} never change'); END;`,
    )
    .join('\n');

/** Entry k takes a project from version k to k + 1. A released entry is never edited: add one. */
export const migrations: readonly string[] = [
  `PRAGMA application_id = ${APPLICATION_ID};
  CREATE TABLE files (
    name TEXT PRIMARY KEY COLLATE NOCASE, sha256 TEXT NOT NULL, size INTEGER NOT NULL, added_at TEXT NOT NULL
  ) STRICT;
  CREATE TABLE file_parts (
    sha256 TEXT NOT NULL, position INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (sha256, position)
  ) STRICT;
  CREATE TABLE runs (
    id INTEGER PRIMARY KEY, kind TEXT NOT NULL, seed INTEGER, product_version TEXT NOT NULL,
    finished_at TEXT NOT NULL, seconds REAL NOT NULL, design TEXT NOT NULL, result TEXT NOT NULL
  ) STRICT;
  CREATE TABLE run_files (
    run_id INTEGER NOT NULL REFERENCES runs, file_name TEXT NOT NULL COLLATE NOCASE REFERENCES files,
    PRIMARY KEY (run_id, file_name)
  ) STRICT;
  CREATE TABLE run_outputs (
    run_id INTEGER PRIMARY KEY REFERENCES runs, file_name TEXT NOT NULL COLLATE NOCASE REFERENCES files,
    result TEXT NOT NULL
  ) STRICT;
  CREATE TABLE run_parents (
    run_id INTEGER NOT NULL REFERENCES runs, parent_id INTEGER NOT NULL REFERENCES runs,
    PRIMARY KEY (run_id, parent_id)
  ) STRICT;
  CREATE TABLE exports (
    id INTEGER PRIMARY KEY, run_id INTEGER NOT NULL REFERENCES runs, folder TEXT NOT NULL, saved_at TEXT NOT NULL
  ) STRICT;
  CREATE TABLE export_files (
    export_id INTEGER NOT NULL REFERENCES exports, name TEXT NOT NULL, bytes BLOB NOT NULL,
    PRIMARY KEY (export_id, name)
  ) STRICT;
  CREATE TABLE documents (key TEXT PRIMARY KEY, run_id INTEGER REFERENCES runs, body TEXT NOT NULL) STRICT;
  CREATE TABLE edits (
    id INTEGER PRIMARY KEY, label TEXT NOT NULL, gesture TEXT, key TEXT NOT NULL REFERENCES documents,
    before TEXT NOT NULL, after TEXT NOT NULL, undone INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  ${['files', 'file_parts', 'runs', 'run_files', 'run_outputs', 'run_parents', 'exports', 'export_files'].map(neverChanging).join('\n')}`,
];

export const versionOf = (database: Database): number =>
  database.pragma('user_version', { simple: true }) as number;

/** Applies the missing steps and the new version number in one transaction: all of it happens, or none. */
export function migrate(database: Database, steps: readonly string[] = migrations): void {
  const missing = steps.slice(versionOf(database));
  if (missing.length === 0) return;
  database.transaction(() => {
    for (const step of missing) database.exec(step);
    database.pragma(`user_version = ${steps.length}`);
  })();
}
