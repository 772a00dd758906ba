// How time and memory grow from the usual size to ten times that: a long response, and a project of many runs.
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median, range } from '../src/base/numbers.ts';
import { figure } from '../src/base/phrases.ts';
import { Project } from '../src/project/project.ts';
import { createService } from '../src/service/service.ts';
import { parseDesignFile } from '../src/workflow/design-file.ts';
import { runDesignFile } from '../src/workflow/run.ts';
import { solveInChild } from './child.ts';
import { simulated } from './fitting.ts';
import { milliseconds, printTable, projectPath } from './measure.ts';

const AXES = 6;
const [LINES, RUNS] = [
  [5000, 50_000],
  [100, 1000],
];
const REPEATS = 9;

function responseTable(lines: number): string {
  const { frequencyHz, values } = simulated(AXES, lines);
  const width = 2 * AXES ** 2;
  const names = range(AXES).flatMap((i) => range(AXES).map((j) => `G${i + 1}${j + 1}`));
  const rows = range(lines).map((k) => [
    frequencyHz[k],
    ...Array.from(values.subarray(k * width, (k + 1) * width), (value) => value.toExponential(5)),
  ]);
  const header = ['Frequency (Hz)', ...names.flatMap((name) => [`Real ${name}`, `Imag ${name}`])];
  return [header, ...rows].map((row) => row.join()).join('\n');
}

/** Each run is a whole design of one axis, with its result and curves. */
function writeProject(path: string, runs: number): void {
  const bytes = readFileSync(projectPath('test/cases/stage-x.csv'));
  const settings = {
    ...{ version: 1, kind: 'design', plants: [{ file: 'stage-x.csv' }] },
    ...{ goals: { bandwidthHz: 150 }, structure: { kind: 'pid', notches: 1 } },
    target: { sampleRateHz: 5000 },
  };
  const design = parseDesignFile(settings, 'The design');
  const result = runDesignFile(design, { readFile: () => bytes });
  const project = Project.create(path);
  project.change(() => {
    project.files.add('stage-x.csv', bytes);
    for (let id = 1; id <= runs; id++)
      project.runs.add({ design, result, seconds: 1, parents: id > 1 ? [id - 1] : [] });
  });
  project.close();
}

function commandRow(name: string, sizes: readonly (readonly string[])[]): string[] {
  const [usual, large] = sizes.map(solveInChild);
  return [
    `\`${name}\``,
    ...[usual, large].map(
      ({ cpuSeconds, megabytes }) => `${figure(cpuSeconds, 2)} s, ${Math.round(megabytes)} MB`,
    ),
    figure(large.cpuSeconds / usual.cpuSeconds, 2),
  ];
}

/** CPU seconds of the app's service: to open the project, to list it, and to rename a run. */
async function serviceSeconds(path: string, folder: string): Promise<number[]> {
  const service = createService({ dataFolder: folder, projectsFolder: folder });
  async function timed(name: string, input: object): Promise<number> {
    const before = process.cpuUsage();
    const reply = await service.call(name, input);
    if (!reply.ok) throw new Error(reply.message);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  }
  const rounds: number[][] = [];
  for (const round of range(REPEATS)) {
    rounds.push([
      await timed('openProject', { path }),
      await timed('getState', {}),
      await timed('annotateRun', {
        runId: 1,
        annotation: { name: `Name ${round}`, note: '' },
        label: 'Rename',
      }),
    ]);
    await timed('closeProject', {});
  }
  await service.close();
  return rounds[0].map((_, k) => median(rounds.map((round) => round[k])));
}

function benchLines(folder: string): void {
  const files = LINES.map((lines) => join(folder, `${lines}.csv`));
  files.forEach((file, k) => writeFileSync(file, responseTable(LINES[k])));
  const design = '--bandwidth 30 --pid --notches 0 --sample-rate 5000 --threads 1';
  printTable(
    ['6×6 response', '5,000 lines', '50,000 lines', 'Time ratio'],
    ['inspect', 'fit', `design ${design}`].map((command) => {
      const [name, ...flags] = command.split(' ');
      return commandRow(
        name,
        files.map((file) => [name, file, ...flags]),
      );
    }),
  );
}

async function benchRuns(folder: string): Promise<void> {
  const paths = RUNS.map((runs) => join(folder, `${runs}.loopwright`));
  paths.forEach((path, k) => writeProject(path, RUNS[k]));
  const [usual, large] = [
    await serviceSeconds(paths[0], folder),
    await serviceSeconds(paths[1], folder),
  ];
  printTable(
    ['Project', '100 runs', '1,000 runs', 'Time ratio'],
    [
      ['File', ...paths.map((path) => `${figure(statSync(path).size / 2 ** 20, 2)} MB`), ''],
      commandRow(
        'project list',
        paths.map((path) => ['project', 'list', path]),
      ),
      commandRow(
        'project rerun',
        paths.map((path) => ['project', 'rerun', path, '1']),
      ),
      ...['App: open', 'App: overview', 'App: rename a run'].map((name, k) => [
        name,
        milliseconds(usual[k]),
        milliseconds(large[k]),
        figure(large[k] / usual[k], 2),
      ]),
    ],
  );
}

export const growthParts = { lines: benchLines, runs: benchRuns };

export async function benchGrowth(parts = Object.values(growthParts)): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'loopwright-growth-'));
  try {
    for (const part of parts) await part(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
