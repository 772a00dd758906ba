import { basename } from 'node:path';
import { REPORT_FILE } from '../export/report/index.ts';
import { GAIN_FILES } from '../export/scheduled-gain.ts';
import type { BinaryFile } from '../export/target.ts';
import { codeTargets } from '../export/targets.ts';
import { readInput } from '../formats/input.ts';
import { synthesisMethods } from '../synthesize/synthesize.ts';
import { CERTIFY_FILES } from './certify/files.ts';
import type { DesignFile } from './design-file.ts';
import { withRenamedFiles } from './design-sources.ts';
import {
  checkedExport,
  jobOf,
  targetFiles,
  type ExportingFile,
  type ExportOutcome,
} from './export.ts';
import type { Failure } from './failure.ts';
import { recordedLoop, type LoopRecord } from './loop-inputs.ts';
import { reportFile, type ReportedResult } from './report.ts';
import { jsonFile, type RunResult, type TextFile } from './results.ts';
import { designFiles, resultFiles } from './result-files.ts';

export const EXPORT_FILES = [
  ...Object.values(codeTargets).flatMap(({ fileNames }) => fileNames),
  REPORT_FILE,
];

/** What a run of one kind or another leaves for use on a machine or in a later design. */
export const RUN_FILES = [
  ...EXPORT_FILES,
  ...CERTIFY_FILES,
  'comparison.csv',
  ...['full', ...synthesisMethods].map((method) => `controller-${method}.json`),
  'controller.json',
  'discrete.json',
  ...GAIN_FILES,
  'gain.json',
  'law.json',
  'model.json',
  'reduced.json',
  'sweep.csv',
];

/** A check or an export may be written into the folder of its design, whose own two files must stay. */
const ownFileName = ({ kind }: DesignFile, name: 'design.json' | 'result.json'): string =>
  ['verify', 'export', 'optimality', 'certify', 'robust'].includes(kind) ? `${kind}.${name}` : name;

/** A result that was not rechecked, since its design file has no export settings, is rechecked here. */
function exportFiles(
  file: ExportingFile,
  record: LoopRecord,
  result: ReportedResult & { readonly export?: ExportOutcome },
  readFile: (file: string) => Uint8Array,
): (TextFile | BinaryFile)[] {
  // Only a recheck and a report need the cases, whose files are read again for them.
  const cases = (result.export?.hasReport ?? true) ? record.cases : [];
  const loop = recordedLoop({ ...record, cases }, (place) => {
    const source = file.plants[place];
    return readInput(readFile(source.file), source.file, source.table);
  });
  const exported = { loop, record };
  const [job, check] = [jobOf(file, exported), result.export ?? checkedExport(file, exported)];
  return [
    ...targetFiles(job, check),
    ...(check.hasReport ? [reportFile(file, { ...exported, job, check }, result, readFile)] : []),
  ];
}

/** What a run leaves behind, every export target included: nothing unless its status is `ok`. */
export function runFiles(
  design: DesignFile,
  result: RunResult | Failure,
  readFile: (file: string) => Uint8Array,
): (TextFile | BinaryFile)[] {
  if (!('kind' in result)) return [];
  if (result.status === 'ok' && result.kind === 'design' && design.kind === 'design')
    return [...exportFiles(design, result, result, readFile), ...designFiles(result)];
  if (result.status === 'ok' && result.kind === 'export' && design.kind === 'export')
    return exportFiles(design, result.subject, result, readFile);
  return resultFiles(result);
}

/**
 * The contents of an output folder, by name: the run's own files, its result, and a design file with
 * copies of its inputs, which repeats the run wherever the folder is moved.
 */
export function runArchive(
  design: DesignFile,
  result: RunResult | Failure,
  readFile: (file: string) => Uint8Array,
): Map<string, string | Uint8Array> {
  const archive = new Map<string, string | Uint8Array>();
  const isTaken = (name: string): boolean =>
    [...archive.keys()].some((other) => other.toLowerCase() === name.toLowerCase());
  const portable = withRenamedFiles(design, (file) => {
    let name = `inputs/${basename(file)}`;
    for (let copy = 2; isTaken(name); copy++) name = `inputs/${copy}-${basename(file)}`;
    archive.set(name, readFile(file));
    return name;
  });
  for (const file of [
    ...runFiles(design, result, readFile),
    jsonFile(ownFileName(design, 'design.json'), portable),
    jsonFile(ownFileName(design, 'result.json'), result),
  ])
    archive.set(file.name, 'text' in file ? file.text : file.bytes);
  return archive;
}
