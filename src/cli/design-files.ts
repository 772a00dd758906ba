import { dirname, isAbsolute, join } from 'node:path';
import { parseDesignFile, type DesignFile } from '../workflow/design-file.ts';
import { withRenamedFiles } from '../workflow/design-sources.ts';
import { findFile } from '../workflow/find-file.ts';
import { readJson } from './read-json.ts';

/** With the files that it names made relative to the working folder. */
export const readDesignFile = (path: string): DesignFile =>
  withRenamedFiles(parseDesignFile(readJson(path), path), (file) =>
    findFile(isAbsolute(file) ? file : join(dirname(path), file)),
  );
