import { readFileSync } from 'node:fs';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { runDesignFile } from '../../src/workflow/run.ts';
import { casePath } from './cases.ts';

/** Runs a design file in this process. It may name a reference case, or one of `files`, which hold JSON values. */
export function runDesign(fields, files = {}, monitor = {}) {
  const readFile = (name) =>
    name in files ? Buffer.from(JSON.stringify(files[name])) : readFileSync(casePath(name));
  return runDesignFile(parseDesignFile({ version: 1, ...fields }, 'design.json'), {
    readFile,
    ...monitor,
  });
}
