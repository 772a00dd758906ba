import { readFileSync, writeFileSync } from 'node:fs';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { resultFiles } from '../../src/workflow/result-files.ts';
import { runDesignFile } from '../../src/workflow/run.ts';

const pathOf = (name: string): string => `resources/examples/${name}`;

export const writeLines = (name: string, lines: readonly string[]): void =>
  writeFileSync(pathOf(name), `${lines.join('\n')}\n`);

/** The app makes this response itself; the design file needs it on the command line. */
export function writeEstimate(id: string): void {
  const name = `${id}.estimate.json`;
  const design = parseDesignFile(JSON.parse(readFileSync(pathOf(name), 'utf8')), name);
  const [{ text }] = resultFiles(
    runDesignFile(design, { readFile: (file) => readFileSync(pathOf(file)) }),
  );
  writeFileSync(pathOf(`${id}-response.csv`), `# Simulated response: ${id}\n${text}`);
}
