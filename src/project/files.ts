import { parse } from 'node:path';
import { InputError } from '../base/errors.ts';
import { prepareReaders } from '../formats/read-data-file.ts';
import { portableName } from '../workflow/disk.ts';
import { Assembly, inParts, partCount, type Contents, type FileIdentity } from './contents.ts';
import type { Database } from './sqlite.ts';

/** The imported files' original bytes. A name stands for the same bytes for good, so runs refer to it. */
export class Files {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Stores a small file in one go. Returns its name in the project. */
  add(wanted: string, bytes: Uint8Array): string {
    const contents = inParts(wanted, bytes);
    for (let k = 0; k < partCount(contents); k++) this.storePart(contents, k);
    return this.register(contents);
  }

  /** A part is known by its file's digest, so storing it again can only mend it. */
  storePart(contents: Contents, position: number): void {
    this.#database
      .prepare('INSERT OR REPLACE INTO file_parts VALUES (?, ?, ?)')
      .run(contents.digest, position, contents.part(position));
  }

  /** Names a file whose parts are all stored. The name gets a number if other bytes have the one wanted. */
  register({ name: wanted, digest, size }: FileIdentity): string {
    const { name: stem, ext } = parse(portableName(wanted).replace(/^\.*$/, 'file'));
    for (let copy = 1; ; copy++) {
      const name = copy === 1 ? stem + ext : `${stem} (${copy})${ext}`;
      const taken = this.#find(name);
      if (taken?.digest === digest) return taken.name;
      if (taken) continue;
      this.#database
        .prepare('INSERT INTO files VALUES (?, ?, ?, ?)')
        .run(name, digest, size, new Date().toISOString());
      return name;
    }
  }

  /** Loads what is needed to read the files. A format shows in its first bytes. */
  async prepareReaders(): Promise<void> {
    const heads = this.#database
      .prepare<[], Uint8Array>('SELECT substr(bytes, 1, 512) FROM file_parts WHERE position = 0')
      .pluck()
      .all();
    await Promise.all(heads.map(prepareReaders));
  }

  /** Reads none of the bytes until a part is asked for. */
  contents(name: string): Contents {
    const file = this.#find(name);
    if (!file) throw new InputError(`The project holds no file ${name}: import it first.`);
    const part = (position: number): Uint8Array => {
      if (!this.#database.open)
        throw new InputError(`The project was closed while ${name} was being read.`);
      return (
        this.#database
          .prepare<[string, number], Uint8Array>(
            'SELECT bytes FROM file_parts WHERE sha256 = ? AND position = ?',
          )
          .pluck()
          .get(file.digest, position) ?? new Uint8Array()
      );
    };
    return { ...file, name, part };
  }

  read(name: string): Uint8Array {
    const contents = this.contents(name);
    const assembly = new Assembly(contents);
    for (let k = 0; k < partCount(contents); k++) assembly.append(contents.part(k));
    return assembly.finish();
  }

  #find(name: string): FileIdentity | undefined {
    return this.#database
      .prepare<[string], FileIdentity>(
        'SELECT name, sha256 AS digest, size FROM files WHERE name = ?',
      )
      .get(name);
  }
}
