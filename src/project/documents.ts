import type { Database } from './sqlite.ts';

export interface EditNote {
  /** Completes "Undo …". */
  readonly label: string;
  /** Edits that follow each other with the same gesture, such as one drag of a slider, undo as one. */
  readonly gesture?: string;
}

interface Edit {
  readonly id: number;
  readonly label: string;
  readonly gesture: string | null;
  readonly key: string;
  readonly before: string;
  readonly after: string;
}

/** All that the user can edit, as JSON by key, with the journal that undoes and redoes it across closings. */
export class Documents {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** An empty object where there is none. */
  read(key: string): unknown {
    return JSON.parse(this.#body(key));
  }

  /** The documents that belong to runs, by run. */
  ofRuns(): Map<number, unknown> {
    const rows = this.#database
      .prepare<[], [number, string]>('SELECT run_id, body FROM documents WHERE run_id NOT NULL')
      .raw()
      .all();
    return new Map(rows.map(([runId, body]) => [runId, JSON.parse(body)]));
  }

  /** Call it within a transaction. */
  edit(
    key: string,
    value: object,
    { label, gesture }: EditNote,
    runId: number | null = null,
  ): void {
    const [before, after] = [this.#body(key), JSON.stringify(value)];
    if (before === after) return;
    const last = this.#toUndo();
    this.#database
      .prepare(
        'INSERT INTO documents VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET body = excluded.body',
      )
      .run(key, runId, after);
    this.#database.exec('DELETE FROM edits WHERE undone');
    if (last?.key === key && last.gesture === gesture)
      this.#database.prepare('UPDATE edits SET after = ? WHERE id = ?').run(after, last.id);
    else
      this.#database
        .prepare('INSERT INTO edits VALUES (NULL, ?, ?, ?, ?, ?, 0)')
        .run(label, gesture ?? null, key, before, after);
  }

  labels(): { undoLabel: string | null; redoLabel: string | null } {
    return { undoLabel: this.#toUndo()?.label ?? null, redoLabel: this.#toRedo()?.label ?? null };
  }

  /** Call it within a transaction. It does nothing at the end of the journal. */
  step(direction: 'undo' | 'redo'): void {
    const undoing = direction === 'undo';
    const edit = undoing ? this.#toUndo() : this.#toRedo();
    if (!edit) return;
    this.#database
      .prepare('UPDATE documents SET body = ? WHERE key = ?')
      .run(undoing ? edit.before : edit.after, edit.key);
    this.#database
      .prepare('UPDATE edits SET undone = ? WHERE id = ?')
      .run(Number(undoing), edit.id);
  }

  #body(key: string): string {
    return (
      this.#database
        .prepare<[string], string>('SELECT body FROM documents WHERE key = ?')
        .pluck()
        .get(key) ?? '{}'
    );
  }

  #toUndo(): Edit | undefined {
    return this.#database
      .prepare<[], Edit>('SELECT * FROM edits WHERE NOT undone ORDER BY id DESC LIMIT 1')
      .get();
  }

  #toRedo(): Edit | undefined {
    return this.#database
      .prepare<[], Edit>('SELECT * FROM edits WHERE undone ORDER BY id LIMIT 1')
      .get();
  }
}
