import { createRequire } from 'node:module';
import type BetterSqlite3 from 'better-sqlite3';
import { InputError } from '../base/errors.ts';

export type Database = BetterSqlite3.Database;

/** On an older Node the SQLite module does not fail: it crashes the process. */
const LEAST_NODE_VERSION = 22;

export function requireProjectRuntime(): void {
  if (Number.parseInt(process.versions.node) >= LEAST_NODE_VERSION) return;
  throw new InputError(
    `Projects need Node ${LEAST_NODE_VERSION} or later, and this is Node ${process.versions.node}: update Node, or in a checkout use "npm start". The other commands run on this version.`,
  );
}

export function openDatabase(source: string | Buffer, options: BetterSqlite3.Options): Database {
  requireProjectRuntime();
  const Sqlite = createRequire(import.meta.url)('better-sqlite3') as typeof BetterSqlite3;
  return new Sqlite(source, options);
}

/** By the start of SQLite's error code. */
const complaints: Record<string, string> = {
  SQLITE_BUSY: 'is already open in another Loopwright window or command: close it there first',
  SQLITE_CORRUPT: 'is damaged: open a backup or an earlier copy',
  SQLITE_NOTADB: 'is damaged: open a backup or an earlier copy',
  SQLITE_READONLY:
    'is read-only, or was moved while open: copy it to a folder that you may write to, and open that',
  SQLITE_CANTOPEN: 'cannot be opened: check that you may write to it and to its folder',
  SQLITE_FULL:
    'cannot grow, because the disk is full: free some space. The last change was not saved',
  SQLITE_IOERR:
    'cannot be read or written: check its disk or network drive. The last change was not saved',
};

/** Runs database work, with the failures that a user can cure put in plain words. */
export function inDatabase<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const code = error instanceof Error && 'code' in error ? String(error.code) : '';
    const complaint = Object.entries(complaints).find(([start]) => code.startsWith(start))?.[1];
    throw complaint ? new InputError(`${path} ${complaint}.`, { cause: error }) : error;
  }
}
