// The conic solver beside CSDP, on problems from Borchers's SDPLIB.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../src/base/numbers.ts';
import { figure } from '../src/base/phrases.ts';
import { solveConic } from '../src/conic/solve.ts';
import { readSdpa } from '../src/formats/sdpa.ts';
import { medianSeconds, milliseconds, printTable, projectPath } from './measure.ts';

const RUNS = 3;
const ONE_THREAD = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };

export function benchSdplib(): void {
  const folder = projectPath('../shared/outside/sdplib');
  if (!existsSync(folder) || spawnSync('csdp').error) {
    console.log("SDPLIB is skipped: it needs ../shared/outside and Debian's coinor-csdp.\n");
    return;
  }
  const lines = readFileSync(join(folder, 'optimal.csv'), 'utf8').trim().split(/\r?\n/).slice(1);
  const cases = lines.map((line) => {
    const [name, published] = line.split(',');
    const file = join(folder, `${name}.dat-s`);
    const solve = (): ReturnType<typeof solveConic> =>
      solveConic(readSdpa(readFileSync(file), name));
    const timed = (action: () => unknown): number => medianSeconds(RUNS, action, 0);
    const command = [projectPath('dist/cli/main.js'), 'sdp', file];
    return {
      ...{ name, published, found: solve(), ours: timed(solve) },
      process: timed(() => spawnSync(process.execPath, command)),
      theirs: timed(() => spawnSync('csdp', [file], { env: ONE_THREAD })),
    };
  });
  printTable(
    ['Problem', 'Status', 'Value', 'Published', 'Read and solved', 'Whole command', 'CSDP'],
    cases.map(({ name, published, found, ours, process: whole, theirs }) => [
      ...[
        name,
        found.status,
        Number.isFinite(found.value) ? figure(found.value, 8) : '',
        published,
      ],
      ...[ours, whole, theirs].map(milliseconds),
    ]),
  );
  const [ours, whole, theirs] = (['ours', 'process', 'theirs'] as const).map((side) =>
    sum(cases.map((one) => one[side])),
  );
  const beside = (seconds: number): string =>
    `${figure(seconds, 2)} s (${figure(seconds / theirs, 2)} × CSDP's)`;
  console.log(`Read and solved: ${beside(ours)}. As whole commands: ${beside(whole)}.\n`);
}
