import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';

/** Where a command writes its files. Unless `replace` is set, it writes none where some are in the way. */
export const destination = { folder: z.string().min(1), replace: z.boolean().default(false) };

export const namesInTheWay = (folder: string, files: ReadonlyMap<string, unknown>): string[] =>
  [...files.keys()].filter((name) => existsSync(join(folder, name)));
