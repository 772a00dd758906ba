import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { median, range } from '../src/base/numbers.ts';
import { figure } from '../src/base/phrases.ts';
import { readInput } from '../src/formats/input.ts';
import type { GeneralizedPlant } from '../src/lti/generalized-plant.ts';

export const projectPath = (path: string): string =>
  fileURLToPath(new URL(`../${path}`, import.meta.url));

export function casePlant(name: string): GeneralizedPlant {
  const input = readInput(readFileSync(projectPath(`test/cases/${name}`)), name);
  if (input.kind !== 'plant') throw new Error(`${name} is not a generalized plant.`);
  return input.plant;
}

/** The median time of `runs` calls, after as many to warm up. */
export function medianSeconds(runs: number, action: () => unknown, warmUps = runs): number {
  const times = range(warmUps + runs).map(() => {
    const start = performance.now();
    action();
    return (performance.now() - start) / 1000;
  });
  return median(times.slice(warmUps));
}

export const milliseconds = (seconds: number): string => `${figure(1000 * seconds, 3)} ms`;

/** As Markdown, ready for docs/benchmarks.md. */
export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  for (const row of [header, header.map(() => '---'), ...rows])
    console.log(`| ${row.join(' | ')} |`);
  console.log();
}
