import { createHash } from 'node:crypto';
import { parse } from 'node:path';
import { InputError } from '../base/errors.ts';
import { prepareReaders } from '../formats/read-data-file.ts';
import type { Database } from './sqlite.ts';

const sha256 = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

/** The imported files' original bytes. A name stands for the same bytes for good, so runs refer to it. */
export class Files {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Returns the name in the project, which gets a number if other bytes have the one wanted. */
  add(wanted: string, bytes: Uint8Array): string {
    const digest = sha256(bytes);
    const { name: stem, ext } = parse(
      wanted.replace(/[\\/:*?"<>|\p{Cc}]/gu, '_').replace(/^\.*$/, 'file'),
    );
    const find = this.#database.prepare<[string], { name: string; sha256: string }>(
      'SELECT name, sha256 FROM files WHERE name = ?',
    );
    for (let copy = 1; ; copy++) {
      const name = copy === 1 ? stem + ext : `${stem} (${copy})${ext}`;
      const taken = find.get(name);
      if (taken?.sha256 === digest) return taken.name;
      if (taken) continue;
      this.#database
        .prepare('INSERT INTO files VALUES (?, ?, ?, ?)')
        .run(name, digest, new Date().toISOString(), bytes);
      return name;
    }
  }

  /** Loads what is needed to read the files. A format shows in its first bytes. */
  async prepareReaders(): Promise<void> {
    const heads = this.#database
      .prepare<[], Uint8Array>('SELECT substr(bytes, 1, 512) FROM files')
      .pluck()
      .all();
    await Promise.all(heads.map(prepareReaders));
  }

  digest(name: string): string {
    const digest = this.#database
      .prepare<[string], string>('SELECT sha256 FROM files WHERE name = ?')
      .pluck()
      .get(name);
    if (digest === undefined)
      throw new InputError(`The project holds no file ${name}: import it first.`);
    return digest;
  }

  read(name: string): Uint8Array {
    const digest = this.digest(name);
    const bytes = this.#database
      .prepare<[string], Uint8Array>('SELECT bytes FROM files WHERE name = ?')
      .pluck()
      .get(name);
    if (bytes && sha256(bytes) === digest) return bytes;
    throw new InputError(
      `The project's copy of ${name} is damaged: import the file again under another name.`,
    );
  }
}
