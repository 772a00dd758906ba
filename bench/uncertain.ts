// The studies of uncertain plants, from start to exit with their checks. No tool at hand does these, so there is no peer.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { figure } from '../src/base/phrases.ts';
import { solveInChild } from './child.ts';
import { printTable, projectPath } from './measure.ts';

const EXAMPLES = [
  ...['helicopter-box', 'helicopter-ball', 'rational-bound', 'robust-lq-1', 'robust-lq-2'],
  ...['supply-chain', 'double-pendulum', 'double-pendulum-step-2', 'double-pendulum-step-3'],
];
const AXIS = 'design stage-x.csv --bandwidth 150 --sample-rate 5000 --pid --out';
const QUESTIONS = { stability: '', range: ' --range', 'worst γ': ' --worst gamma' };

export function benchUncertain(): void {
  const folder = mkdtempSync(join(tmpdir(), 'loopwright-bench-'));
  try {
    solveInChild([...AXIS.split(' '), folder]);
    const cases = [
      ...EXAMPLES.map((id) => [
        `\`${id}\``,
        'run',
        projectPath(`resources/examples/${id}.design.json`),
      ]),
      ...Object.entries(QUESTIONS).map(([question, flags]) => [
        `Stage x, ${question}`,
        ...['robust', folder, ...`--mass 20 --mode 462:5${flags}`.split(' ')],
      ]),
    ];
    printTable(
      ['Study', '`value`', 'Processor time', 'Peak memory'],
      cases.map(([name, ...words]) => {
        const { value, cpuSeconds, megabytes } = solveInChild(words);
        return [
          name,
          figure(value, 6),
          `${figure(cpuSeconds, 2)} s`,
          `${Math.round(megabytes)} MB`,
        ];
      }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
