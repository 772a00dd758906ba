import { basename } from 'node:path';
import { withRenamedFiles, type DesignFile } from './design-file.ts';
import type { Failure } from './failure.ts';
import { jsonFile, resultFiles, type RunResult } from './results.ts';

/** What a run of one kind or another leaves for use on a machine or in a later design. */
export const RUN_FILES = [
  'controller.c',
  'controller.h',
  'controller.json',
  'discrete.json',
  'model.json',
  'reduced.json',
  'sweep.csv',
];

/** A check or an export may be written into the folder of its design, whose own two files must stay. */
export const ownFileName = ({ kind }: DesignFile, name: 'design.json' | 'result.json'): string =>
  kind === 'verify' || kind === 'export' ? `${kind}.${name}` : name;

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
  for (const { name, text } of [
    ...('kind' in result ? resultFiles(result) : []),
    jsonFile(ownFileName(design, 'design.json'), portable),
    jsonFile(ownFileName(design, 'result.json'), result),
  ])
    archive.set(name, text);
  return archive;
}
