import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { DesignFile } from '../workflow/design-file.ts';
import { readDesignFile } from './design-files.ts';

/** The design file that `--out` left in a folder, if it did. */
export function designFileIn(folder: string): DesignFile | undefined {
  const path = join(folder, 'design.json');
  return existsSync(path) ? readDesignFile(path) : undefined;
}
