import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PROJECT_EXTENSION } from '../src/service/protocol.ts';

export const isProjectPath = (path: string): boolean =>
  path.toLowerCase().endsWith(`.${PROJECT_EXTENSION}`);

/** The project on a command line, among Chromium's switches. A Linux desktop may give a URL. */
export function projectArgument(argv: readonly string[], folder: string): string | undefined {
  const word = argv.slice(1).findLast((word) => !word.startsWith('--') && isProjectPath(word));
  if (word === undefined) return undefined;
  return word.startsWith('file:///') ? fileURLToPath(word) : resolve(folder, word);
}
