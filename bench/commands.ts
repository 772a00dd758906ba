// Whole commands, each in a new process, from start to exit.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { figure } from '../src/base/phrases.ts';
import { medianSeconds, printTable, projectPath } from './measure.ts';

const RUNS = 5;
const COMMANDS = [
  'fit stage-x.csv',
  'design stage-x.csv --bandwidth 150 --order 3 --sample-rate 5000',
  'design stage-x.csv --bandwidth 150 --pid --notches 2 --sample-rate 5000',
  'synth two-mass.plant.json --order 4',
  'synth stage.plant.json --order full',
];

export const benchCommands = (): void => timeCommands(COMMANDS);

export function timeCommands(commands: readonly string[]): void {
  const out = mkdtempSync(join(tmpdir(), 'loopwright-bench-'));
  try {
    const rows = commands.map((command) => {
      let output = '';
      const words = [
        projectPath('dist/cli/main.js'),
        ...command.split(' '),
        '--out',
        out,
        '--json',
        '--quiet',
      ];
      const run = (): string =>
        (output = execFileSync(process.execPath, words, {
          cwd: projectPath('test/cases'),
          encoding: 'utf8',
        }));
      const seconds = medianSeconds(RUNS, run, 1);
      const { value } = z.object({ value: z.number() }).parse(JSON.parse(output));
      return [`\`${command}\``, `${figure(seconds, 2)} s`, figure(value, 5)];
    });
    printTable(['Command', 'Time', 'γ, or the fit’s error'], rows);
  } finally {
    rmSync(out, { recursive: true });
  }
}
