// `certify` from start to exit, with its check. No other tool at hand proves such bounds, so there is no peer.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { figure } from '../src/base/phrases.ts';
import { solveInChild } from './child.ts';
import { printTable } from './measure.ts';

const NOTCH =
  'notch1.zeroHz=400:1000,notch1.poleHz=400:1000,notch1.zeroDamping=0.01:0.3,notch1.poleDamping=0.1:1';
const AXIS = 'design stage-x.csv --bandwidth 150 --sample-rate 5000 --pid';

export function benchCertificates(): void {
  const folder = mkdtempSync(join(tmpdir(), 'loopwright-bench-'));
  function made(name: string, command: string): string[] {
    solveInChild([...command.split(' '), '--out', join(folder, name)]);
    return [join(folder, name)];
  }
  try {
    writeFileSync(
      join(folder, 'k.json'),
      JSON.stringify({ A: [], B: [], C: [], D: [[-38], [-28]] }),
    );
    const fourth = ['fourth-order.plant.json', '--around', join(folder, 'k.json')];
    const notched = made('notch', `${AXIS} --notches 1`);
    const cases: [string, string[], string][] = [
      ['Fourth order, ball 1.5, `dual-sos`', fourth, '--ball 1.5 --method dual-sos'],
      ['Fourth order, box 5, `dual-sos`', fourth, '--box 5 --method dual-sos'],
      ['Fourth order, box 5, `direct`', fourth, '--box 5 --method direct'],
      ['Fourth order, box 0.1, `s-procedure`', fourth, '--box 0.1 --method s-procedure'],
      ['Fourth order, box 5', fourth, '--box 5'],
      ['Stage x, three PID gains', made('pid', AXIS), '--factor 10'],
      ['The same on the measured lines', made('lines', `${AXIS} --direct`), '--factor 10'],
      [
        'With the four settings of a notch, to 5 %',
        notched,
        `--factor 10 --range ${NOTCH} --tolerance 0.05`,
      ],
      ['The same to 1 %', notched, `--factor 10 --range ${NOTCH}`],
      [
        '26 states and order 2, two entries, `dual-sos`',
        made('order', 'synth stage-x.plant.json --order 2'),
        '--vary D1_1,C1_2 --ball 20000 --method dual-sos',
      ],
    ];
    printTable(
      ['Case', 'Proven bound', 'Best γ', 'Processor time', 'Peak memory'],
      cases.map(([name, subject, flags]) => {
        const { lowerBound, gamma, cpuSeconds, megabytes } = solveInChild([
          'certify',
          ...subject,
          ...flags.split(' '),
        ]);
        return [
          name,
          figure(lowerBound, 6),
          figure(gamma, 6),
          `${figure(cpuSeconds, 2)} s`,
          `${Math.round(megabytes)} MB`,
        ];
      }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
