// Ten million simulated samples of an input and an output, imported and estimated in the window.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { figure } from '../src/base/phrases.ts';
import { milliseconds, printTable } from './measure.ts';
import { simulate, writeCsv, writeNpy } from './records.ts';

type Probe = (
  path: string,
  signals: Record<string, string>,
) => Promise<
  Record<
    'importing' | 'estimating' | 'processor' | 'memory' | 'serviceStall' | 'windowStall',
    number
  >
>;

const files = [
  ['log.npy', writeNpy, { 'Input 1': 'log(:,1)', 'Output 1': 'log(:,2)' }],
  ['log.csv', writeCsv, {}],
] as const;

const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

export async function benchAppRecords(): Promise<void> {
  // The probe uses the tests' helpers, which have no types for the compiler to follow.
  const { longRecord } = (await import(
    new URL('../test/app/long-record.ts', import.meta.url).href
  )) as { longRecord: Probe };
  const folder = mkdtempSync(join(tmpdir(), 'loopwright-bench-'));
  try {
    const table: string[][] = [];
    for (const [name, write, signals] of files) {
      const path = join(folder, name);
      write(path, simulate(Infinity));
      const { importing, estimating, processor, memory, serviceStall, windowStall } =
        await longRecord(path, signals);
      table.push([
        `${name}, ${megabytes(statSync(path).size)}`,
        ...[importing, estimating, processor].map((seconds) => `${figure(seconds, 2)} s`),
        megabytes(memory),
        ...[windowStall, serviceStall].map(milliseconds),
      ]);
    }
    printTable(
      [
        'Ten million rows',
        'Import',
        'Estimate',
        'Processor time',
        'Peak memory',
        'Window stall',
        'Service stall',
      ],
      table,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
