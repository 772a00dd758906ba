import { existsSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { writeTogether } from '../workflow/disk.ts';
import type { RecentProject } from './events.ts';

const FILE_NAME = 'recent.json';
const KEPT = 12;
const listSchema = z.array(z.object({ path: z.string(), openedAt: z.string() }));

/** The projects opened last. It is a convenience, so a list that cannot be read or saved stops nothing. */
export class RecentProjects {
  readonly #folder: string;
  #entries: z.output<typeof listSchema> = [];

  constructor(folder: string) {
    this.#folder = folder;
    try {
      this.#entries = listSchema.parse(JSON.parse(readFileSync(join(folder, FILE_NAME), 'utf8')));
    } catch {
      this.#entries = [];
    }
  }

  list(): RecentProject[] {
    return this.#entries.map((entry) => ({
      ...entry,
      name: parse(entry.path).name,
      isMissing: !existsSync(entry.path),
    }));
  }

  remember(path: string): void {
    this.#save([
      { path, openedAt: new Date().toISOString() },
      ...this.#entries.filter((entry) => entry.path !== path),
    ]);
  }

  forget(path: string): void {
    this.#save(this.#entries.filter((entry) => entry.path !== path));
  }

  #save(entries: z.output<typeof listSchema>): void {
    this.#entries = entries.slice(0, KEPT);
    try {
      writeTogether(this.#folder, new Map([[FILE_NAME, JSON.stringify(this.#entries)]]));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}
