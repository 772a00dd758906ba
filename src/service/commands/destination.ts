import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { writeTogether } from '../../workflow/disk.ts';

/** Where a command writes its files. Unless `replace` is set, it writes none where some are in the way. */
export const destination = { folder: z.string().min(1), replace: z.boolean().default(false) };

type Archive = ReadonlyMap<string, string | Uint8Array>;

export interface Saved {
  readonly folder: string;
  readonly written: string[];
  readonly inTheWay: string[];
}

export function saveTo(
  { folder: given, replace }: { folder: string; replace: boolean },
  files: Archive,
  write: (folder: string, files: Archive) => void = writeTogether,
): Saved {
  const [folder, names] = [resolve(given), [...files.keys()]];
  const inTheWay = replace ? [] : names.filter((name) => existsSync(join(folder, name)));
  if (inTheWay.length > 0) return { folder, written: [], inTheWay };
  write(folder, files);
  return { folder, written: names, inTheWay };
}
