import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { missing, skip } from './requirement.ts';

/** Other people's data, read in place beside the checkout. Skips without it, and fails in CI. */
export function outsidePath(context, name) {
  const path = fileURLToPath(new URL(`../../../shared/outside/${name}`, import.meta.url));
  if (existsSync(path)) return path;
  const reason = `../shared/outside/${name} is absent: third-party data is not part of the project`;
  // A hosted runner cannot have the data, and says so.
  return process.env.LOOPWRIGHT_NO_OUTSIDE_DATA ? skip(reason, context) : missing(reason, context);
}
