// Creating and opening a project's file. One that is refused is left as it was.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../base/errors.ts';
import { onDisk } from '../workflow/disk.ts';
import { APPLICATION_ID, migrate, migrations, versionOf } from './migrations.ts';
import { inDatabase, openDatabase, type Database } from './sqlite.ts';

const SQLITE_MAGIC = 'SQLite format 3\0';
const APPLICATION_ID_OFFSET = 68;
/** Long enough for a closing window to let go. */
const LOCK_WAIT_MILLISECONDS = 250;

/** Read apart from SQLite, which might change a foreign file by merely opening it. */
function requireOurHeader(path: string): void {
  const header = Buffer.alloc(100);
  onDisk('open', path, () => {
    if (!statSync(path).isFile())
      throw new InputError(`${path} is not a file: choose a Loopwright project.`);
    const descriptor = openSync(path, 'r');
    try {
      readSync(descriptor, header);
    } finally {
      closeSync(descriptor);
    }
  });
  if (
    header.toString('latin1', 0, SQLITE_MAGIC.length) !== SQLITE_MAGIC ||
    header.readUInt32BE(APPLICATION_ID_OFFSET) !== APPLICATION_ID
  ) {
    throw new InputError(
      `${path} is not a Loopwright project. If it holds a measurement or a model, import it into a project.`,
    );
  }
}

function isWritable(path: string): boolean {
  try {
    // The journal is made beside the file. The mode is read too, since an administrator may write anything.
    for (const place of [path, dirname(path)]) accessSync(place, constants.W_OK);
    return (statSync(path).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

function requireSound(database: Database, path: string): void {
  const version = versionOf(database);
  if (version > migrations.length) {
    throw new InputError(
      `${path} was saved by a newer Loopwright (format ${version}; this one reads up to ${migrations.length}): update Loopwright.`,
    );
  }
  if (version < 1 || database.pragma('quick_check(1)', { simple: true }) !== 'ok') {
    throw new InputError(`${path} is damaged: open a backup or an earlier copy.`);
  }
}

/**
 * Opens a project for this process alone, and brings it up to date. To `read`, it may be read-only and is
 * never changed: an older one is migrated in memory.
 */
export function openProjectFile(path: string, access: 'read' | 'write'): Database {
  requireOurHeader(path);
  const writable = isWritable(path);
  if (access === 'write' && !writable) {
    throw new InputError(
      `${path} is read-only, and a project saves every change: copy it to a folder that you may write to, and open that.`,
    );
  }
  return inDatabase(path, () => {
    // Even a reader opens it for writing where it may, to roll back what a crash left half done.
    let database = openDatabase(path, {
      fileMustExist: true,
      readonly: !writable,
      timeout: LOCK_WAIT_MILLISECONDS,
    });
    try {
      // A rollback journal, unlike WAL, leaves every saved change in the one file.
      database.exec(
        'PRAGMA trusted_schema = OFF; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON',
      );
      if (access === 'write')
        database.exec('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT');
      requireSound(database, path);
      if (access === 'read' && versionOf(database) < migrations.length) {
        const image = database.serialize();
        database.close();
        database = openDatabase(image, {});
      }
      migrate(database);
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  });
}

/** Has `write` make a file aside and then moves it to `path`, so that none is ever half made. */
export function writeAside(path: string, write: (temporary: string) => void): void {
  onDisk('write', path, () => {
    mkdirSync(dirname(path), { recursive: true });
    const folder = mkdtempSync(join(dirname(path), '.loopwright-'));
    try {
      inDatabase(path, () => write(join(folder, 'project')));
      // A journal left by a file that had this name would be played into the new one.
      rmSync(`${path}-journal`, { force: true });
      renameSync(join(folder, 'project'), path);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });
}

export function createProjectFile(path: string): void {
  if (existsSync(path)) throw new InputError(`${path} exists already: choose another name.`);
  writeAside(path, (temporary) => {
    const database = openDatabase(temporary, {});
    try {
      migrate(database);
    } finally {
      database.close();
    }
  });
}
