import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Other people's data, read in place beside the checkout. Skips without it, and fails in CI. */
export function outsidePath(context, name) {
  const path = fileURLToPath(new URL(`../../../shared/outside/${name}`, import.meta.url));
  if (existsSync(path)) return path;
  const reason = `../shared/outside/${name} is absent: third-party data is not part of the project`;
  if (process.env.CI) throw new Error(reason);
  return context.skip(reason);
}
