import type { Database } from './sqlite.ts';

export interface StoredExport {
  readonly id: number;
  readonly runId: number;
  readonly folder: string;
  /** In ISO 8601. */
  readonly savedAt: string;
  readonly files: string[];
}

/** What left the project, byte for byte, and the run that it came from. */
export class Exports {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  add(runId: number, folder: string, files: ReadonlyMap<string, string | Uint8Array>): void {
    const { lastInsertRowid: id } = this.#database
      .prepare('INSERT INTO exports VALUES (NULL, ?, ?, ?)')
      .run(runId, folder, new Date().toISOString());
    const insert = this.#database.prepare('INSERT INTO export_files VALUES (?, ?, ?)');
    for (const [name, contents] of files) insert.run(id, name, Buffer.from(contents));
  }

  all(): StoredExport[] {
    return this.#database
      .prepare<[], Omit<StoredExport, 'files'> & { files: string }>(
        `SELECT id, run_id AS runId, folder, saved_at AS savedAt,
          (SELECT json_group_array(name) FROM export_files WHERE export_id = id) AS files
        FROM exports ORDER BY id`,
      )
      .all()
      .map((row) => ({ ...row, files: JSON.parse(row.files) as string[] }));
  }

  files(id: number): Map<string, Uint8Array> {
    const query = this.#database.prepare<[number], [string, Uint8Array]>(
      'SELECT name, bytes FROM export_files WHERE export_id = ?',
    );
    return new Map(query.raw().all(id));
  }
}
