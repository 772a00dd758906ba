// The export of a design or of a given controller: its check, and its files.
import { createHash } from 'node:crypto';
import { NoResultError } from '../base/errors.ts';
import { figure } from '../base/phrases.ts';
import { checkExport, type ExportCheck, type Resample } from '../export/checked-export.ts';
import { exportJob } from '../export/job.ts';
import type { ExportSettings } from '../export/settings.ts';
import type { BinaryFile, ExportedFile, ExportJob } from '../export/target.ts';
import { codeTargets } from '../export/targets.ts';
import { baseName } from '../formats/variables/naming.ts';
import { discretize } from '../lti/discretize.ts';
import { delayed } from '../lti/sweep.ts';
import { TARGET_DELAY_SAMPLES } from '../specify/loop-delay.ts';
import type { Loop } from '../verify/loop.ts';
import { caseNotes } from './case-notes.ts';
import type { DesignFileOf } from './design-file.ts';
import type { LoopRecord, ReadLoop } from './loop-inputs.ts';
import { productVersion } from './manifest.ts';
import { behind } from './steering.ts';

export interface ExportOutcome extends ExportCheck {
  /** Names the coefficients: every file of this controller states it. */
  readonly run: string;
}

export interface ExportResult {
  readonly kind: 'export';
  readonly status: 'ok' | 'refused';
  readonly message: string | null;
  /** The largest share by which rounding changes the controller's response. */
  readonly value: number | null;
  readonly subject: LoopRecord;
  readonly export: ExportOutcome;
  readonly remarks: string[];
  readonly warnings: string[];
}

export type ExportingFile = DesignFileOf<'design' | 'export'>;
export type Exported = Pick<ReadLoop, 'loop' | 'record'>;

const RUN_DIGITS = 8;

const runOf = ({ discrete }: LoopRecord): string =>
  createHash('sha256').update(JSON.stringify(discrete)).digest('hex').slice(0, RUN_DIGITS);

/** A design always gives its C code. */
function settingsOf({ kind, export: settings = {} }: ExportingFile): ExportSettings {
  const { targets } = settings;
  return kind === 'design' && Array.isArray(targets)
    ? { ...settings, targets: ['c', ...targets] }
    : settings;
}

export function jobOf(file: ExportingFile, { loop, record }: Exported): ExportJob {
  const { gamma, objective, cases, pid, chain } = record;
  const origin = file.export?.origin;
  const notes = [
    `Run: ${runOf(record)}${origin ? `, ${origin}` : ''}, exported by Loopwright ${productVersion}.`,
    ...(cases.length > 0 ? [`Plant: ${cases.map(({ name }) => baseName(name)).join(', ')}`] : []),
    ...(gamma ? [`Design: ${objective === 'h2' ? 'H2 norm' : 'gamma'} ${figure(gamma, 5)}`] : []),
  ];
  const { discrete, continuous } = loop;
  return exportJob({ discrete, continuous, pid: pid ?? undefined, chain, notes }, file.export);
}

/**
 * The hold and the computation take longer at a lower rate. At a higher one they are counted shorter only
 * where they were added to a bare model: a measured delay may have any cause.
 */
const resampling =
  ({ target }: ExportingFile, { loop, record }: Exported): Resample =>
  (rateHz) => {
    const { continuous, discrete, cases } = loop;
    if (!continuous || cases.some(({ model }) => model.system.Ts !== null)) return undefined;
    const change = TARGET_DELAY_SAMPLES * (1 / rateHz - discrete.Ts);
    const { discretization: method, prewarpHz, extraDelay } = target ?? {};
    if (prewarpHz !== undefined && prewarpHz >= rateHz / 2) return undefined;
    return {
      continuous,
      discrete: discretize(continuous, 1 / rateHz, { method, prewarpHz }),
      cases: cases.map((one, k): Loop['cases'][number] => {
        const wasAdded = extraDelay === undefined && record.cases[k].addedDelay > 0;
        const more = wasAdded ? change : Math.max(0, change);
        const measured = one.measured && delayed(one.measured, more);
        return { ...one, model: behind(one.model, more), measured };
      }),
    };
  };

export const checkedExport = (file: ExportingFile, exported: Exported): ExportOutcome => ({
  run: runOf(exported.record),
  ...checkExport(
    jobOf(file, exported),
    exported.loop,
    settingsOf(file),
    resampling(file, exported),
  ),
});

export function runExport(file: DesignFileOf<'export'>, read: ReadLoop): ExportResult {
  const outcome = checkedExport(file, read);
  const errors = outcome.targets.flatMap(({ responseError }) => responseError ?? []);
  return {
    kind: 'export',
    status: outcome.refusal === null ? 'ok' : 'refused',
    message: outcome.refusal,
    value: errors.length > 0 ? Math.max(...errors) : null,
    subject: read.record,
    export: outcome,
    remarks: read.remarks,
    warnings: [
      ...read.warnings,
      ...caseNotes(outcome.designed, ({ margins }) => margins.warnings),
      ...outcome.warnings,
    ],
  };
}

/** The code and the tables of the targets that passed. */
export function targetFiles(
  job: ExportJob,
  { refusal, targets }: ExportOutcome,
): (ExportedFile | BinaryFile)[] {
  if (refusal !== null) throw new NoResultError(refusal);
  return targets.flatMap((one) =>
    one.refusal === null ? codeTargets[one.target].build(job).files : [],
  );
}
