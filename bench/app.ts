// How quickly the window answers, in Chromium against the real service and solver.
import { largest, median } from '../src/base/numbers.ts';
import { milliseconds, printTable } from './measure.ts';

type Probe =
  'sliderMoves' | 'stageDrawings' | 'stallsWhileSolving' | 'workWhileSolving' | 'historyOpenings';

const rows: readonly (readonly [Probe, what: string, target: string])[] = [
  ['sliderMoves', 'Bandwidth slider moved → one axis retuned and redrawn', '200 ms'],
  ['stageDrawings', '3×3 stage, 4,889 points: asked for → drawn', '300 ms'],
  ['stallsWhileSolving', 'Longest stall of the window during a 3×3 search', '–'],
  ['workWhileSolving', 'The same in processor time, without waits for a core', '–'],
  ['historyOpenings', 'History opened with 1,000 runs', '–'],
];

export async function benchApp(): Promise<void> {
  // The probes drive the window with the tests' helpers, which have no types for the compiler to follow.
  const probes = (await import(new URL('../test/app/probes.ts', import.meta.url).href)) as Record<
    Probe,
    () => Promise<number[]>
  >;
  const table: string[][] = [];
  for (const [probe, what, target] of rows) {
    const seconds = (await probes[probe]()).map((time) => time / 1000);
    table.push([what, milliseconds(median(seconds)), milliseconds(largest(seconds)), target]);
  }
  printTable(['Window', 'Median', 'Worst', 'Target'], table);
}
