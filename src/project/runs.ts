import { InputError } from '../base/errors.ts';
import type { Certificate } from '../certify/checker/certificate.ts';
import { decodeText } from '../formats/text.ts';
import { fileStem } from '../formats/variables/naming.ts';
import { certificateFiles } from '../workflow/certify/files.ts';
import { parseDesignFile, type DesignFile } from '../workflow/design-file.ts';
import { sourcesOf } from '../workflow/design-sources.ts';
import { estimateFiles, type EstimateResult } from '../workflow/estimate.ts';
import type { Failure } from '../workflow/failure.ts';
import type { RunResult } from '../workflow/results.ts';
import { productVersion } from '../workflow/manifest.ts';
import type { Files } from './files.ts';
import type { Database } from './sqlite.ts';

export interface NewRun {
  /** Its file names are those of the project's files. */
  readonly design: DesignFile;
  readonly result: RunResult | Failure;
  readonly seconds: number;
  /** The runs that it used: its estimate or fits, and the controller that it went on from. */
  readonly parents: readonly number[];
}

/** An estimate without its response, which can run to megabytes. */
export type BriefEstimate = Omit<
  EstimateResult,
  'frequencyHz' | 'real' | 'imag' | 'variance' | 'coherence'
>;

export interface StoredRun extends Omit<NewRun, 'result'> {
  readonly id: number;
  readonly result: Exclude<RunResult, EstimateResult> | BriefEstimate | Failure;
  /** The project's file that it made: an estimate's response, or the certificate that `result` leaves out. */
  readonly output: string | null;
  readonly seed: number | null;
  readonly productVersion: string;
  /** In ISO 8601. */
  readonly finishedAt: string;
}

export type WholeRun = Omit<StoredRun, 'result'> & Pick<NewRun, 'result'>;

type Row = Omit<StoredRun, 'design' | 'result' | 'parents'> &
  Record<'design' | 'result' | 'parents', string>;

/** Every run with its settings and result. Runs never change, so each is read from the file only once. */
export class Runs {
  readonly #database: Database;
  readonly #files: Files;
  readonly #known: StoredRun[] = [];

  constructor(database: Database, files: Files) {
    this.#database = database;
    this.#files = files;
  }

  /** Call it within a transaction. */
  add({ design, result, seconds, parents }: NewRun): number {
    const seed =
      design.kind === 'design' ||
      design.kind === 'synth' ||
      design.kind === 'sweep' ||
      design.kind === 'compare'
        ? (design.seed ?? 1)
        : null;
    const estimate = 'kind' in result && result.kind === 'estimate' ? result : undefined;
    const { frequencyHz, real, imag, variance, coherence, ...brief } = { ...estimate };
    const certificate = 'certificate' in result ? result.certificate : null;
    const { lastInsertRowid: id } = this.#database
      .prepare('INSERT INTO runs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)')
      .run(
        design.kind,
        seed,
        productVersion,
        new Date().toISOString(),
        seconds,
        JSON.stringify(design),
        JSON.stringify(estimate ? brief : certificate ? { ...result, certificate: null } : result),
      );
    if (estimate) {
      const [{ name, text }] = estimateFiles(estimate);
      const stem = fileStem(sourcesOf(design)[0].file);
      this.#database
        .prepare('INSERT INTO run_outputs VALUES (?, ?, ?)')
        .run(
          id,
          this.#files.add(`${stem} ${name}`, Buffer.from(text)),
          JSON.stringify({ frequencyHz, real, imag, variance, coherence }),
        );
    }
    // It can run to megabytes, and as a file it can be checked like any other.
    for (const { text } of certificateFiles(certificate))
      this.#database
        .prepare("INSERT INTO run_outputs VALUES (?, ?, '{}')")
        .run(id, this.#files.add(`certificate ${id}.json`, Buffer.from(text)));
    for (const { file } of sourcesOf(design))
      this.#database.prepare('INSERT OR IGNORE INTO run_files VALUES (?, ?)').run(id, file);
    for (const parent of parents)
      this.#database.prepare('INSERT OR IGNORE INTO run_parents VALUES (?, ?)').run(id, parent);
    return Number(id);
  }

  /** Oldest first. */
  all(): readonly StoredRun[] {
    const fresh = this.#database
      .prepare<[number], Row>(
        `SELECT id, seed, product_version AS productVersion, finished_at AS finishedAt, seconds, design, result,
          (SELECT json_group_array(parent_id) FROM run_parents WHERE run_id = id) AS parents,
          (SELECT file_name FROM run_outputs WHERE run_id = id) AS output
        FROM runs WHERE id > ? ORDER BY id`,
      )
      .all(this.#known.at(-1)?.id ?? 0)
      .map((row) => ({
        ...row,
        design: parseDesignFile(JSON.parse(row.design), `Run ${row.id}`),
        result: JSON.parse(row.result) as StoredRun['result'],
        parents: JSON.parse(row.parents) as number[],
      }));
    // What a transaction has added may yet be rolled back.
    if (this.#database.inTransaction) return [...this.#known, ...fresh];
    for (const run of fresh) this.#known.push(run);
    return this.#known;
  }

  brief(id: number): StoredRun {
    const run = this.all().find((other) => other.id === id);
    if (!run)
      throw new InputError(`The project has no run ${id}: list its runs to see their numbers.`);
    return run;
  }

  /** With the whole result. */
  get(id: number): WholeRun {
    const run = this.brief(id);
    if ('certificate' in run.result && run.output !== null) {
      const text = decodeText(this.#files.read(run.output), run.output);
      return { ...run, result: { ...run.result, certificate: JSON.parse(text) as Certificate } };
    }
    const rest = this.#database
      .prepare<[number], string>('SELECT result FROM run_outputs WHERE run_id = ?')
      .pluck()
      .get(id);
    const result = { ...run.result, ...(JSON.parse(rest ?? '{}') as object) };
    return { ...run, result: result as WholeRun['result'] };
  }
}
