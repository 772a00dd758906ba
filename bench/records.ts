// The whole `estimate` command on ten million samples of an input and an output, which are simulated.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { figure } from '../src/base/phrases.ts';
import { seededRandom } from '../src/base/random.ts';
import { printTable, projectPath } from './measure.ts';

const SAMPLES = 1e7;
const ROWS_PER_WRITE = 1e5;
const PERIOD = 2500;
/** Loaded into the command, so that it reports its own use of the machine. */
const REPORTER = `data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))`;
const usageSchema = z.object({
  userCPUTime: z.number(),
  systemCPUTime: z.number(),
  maxRSS: z.number(),
});

/** Rows of input and output: a resonance, driven by noise that repeats after `period` samples. */
export function simulate(period: number): Float64Array {
  const random = seededRandom(1);
  const rows = new Float64Array(2 * SAMPLES);
  for (let n = 0, [last, before] = [0, 0]; n < SAMPLES; n++) {
    rows[2 * n] = n < period ? random.uniform(-1, 1) : rows[2 * (n - period)];
    rows[2 * n + 1] = last + random.uniform(-0.01, 0.01);
    [last, before] = [1.8 * last - 0.9 * before + 0.1 * rows[2 * n], last];
  }
  return rows;
}

export function writeNpy(path: string, rows: Float64Array): void {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${SAMPLES}, 2), }`;
  writeFileSync(path, `\x93NUMPY\x01\x00\x76\x00${header.padEnd(0x75)}\n`, 'latin1');
  appendFileSync(path, new Uint8Array(rows.buffer));
}

export function writeCsv(path: string, rows: Float64Array): void {
  writeFileSync(path, 'u,y\n');
  for (let from = 0; from < SAMPLES; from += ROWS_PER_WRITE) {
    let text = '';
    for (let n = from; n < from + ROWS_PER_WRITE; n++)
      text += `${rows[2 * n].toFixed(7)},${rows[2 * n + 1].toFixed(7)}\n`;
    appendFileSync(path, text);
  }
}

function measure(folder: string, file: string, signals: string): string[] {
  const command = `estimate ${file} ${signals} --sample-rate 5000 --out out --json --quiet`;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORTER, projectPath('dist/cli/main.js'), ...command.split(' ')],
    { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 },
  );
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  const { method } = z.object({ method: z.string() }).parse(JSON.parse(stdout));
  const usage = usageSchema.parse(JSON.parse(stderr));
  return [
    `${file}, ${Math.round(statSync(join(folder, file)).size / 1e6)} MB`,
    method,
    `${figure(seconds, 2)} s`,
    `${figure((usage.userCPUTime + usage.systemCPUTime) / 1e6, 2)} s`,
    `${Math.round((usage.maxRSS * 1024) / 1e6)} MB`,
  ];
}

export function benchRecords(): void {
  const folder = mkdtempSync(join(tmpdir(), 'loopwright-bench-'));
  try {
    const table = [Infinity, PERIOD].flatMap((period) => {
      const rows = simulate(period);
      writeNpy(join(folder, 'log.npy'), rows);
      writeCsv(join(folder, 'log.csv'), rows);
      return [
        measure(folder, 'log.npy', '--input log(:,1) --output log(:,2)'),
        measure(folder, 'log.csv', '--input u --output y'),
      ];
    });
    printTable(['Ten million rows', 'Method', 'Time', 'Processor time', 'Peak memory'], table);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
