// The tuner with default settings: on the simulated stage, against HIFOO, and against the plant's size.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range, sum, toRadPerSecond } from '../src/base/numbers.ts';
import { figure } from '../src/base/phrases.ts';
import { seededRandom } from '../src/base/random.ts';
import { modelToJson, parseModel } from '../src/formats/model-json.ts';
import { Matrix } from '../src/linalg/matrix.ts';
import { parallel } from '../src/lti/interconnect.ts';
import { minimalRealization } from '../src/lti/minimal.ts';
import { channels, type ContinuousSystem, type Model } from '../src/lti/state-space.ts';
import { solveInChild, type Solved } from './child.ts';
import { printTable, projectPath } from './measure.ts';

const COSTS = ['Time', 'CPU', 'Memory'];
const costs = ({ seconds, cpuSeconds, megabytes }: Solved): string[] => [
  `${figure(seconds, 2)} s`,
  `${figure(cpuSeconds, 2)} s`,
  `${Math.round(megabytes)} MB`,
];
const STAGE_GOALS = '--bandwidth 150,150,80 --integrator 30,30,26.6667 --roll-off-order 1,1,2';

function designFor(model: Model, flags: string): Solved {
  const folder = mkdtempSync(join(tmpdir(), 'loopwright-bench-'));
  try {
    const file = join(folder, 'plant.model.json');
    writeFileSync(file, JSON.stringify(modelToJson(model)));
    return solveInChild(['design', file, ...flags.split(' ')]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function benchStage(): void {
  const text = readFileSync(projectPath('test/cases/stage-centre.model.json'), 'utf8');
  const stage = parseModel(JSON.parse(text), 'stage');
  const axis = (k: number): Model => ({
    ...stage,
    system: minimalRealization(channels(stage.system, [k], [k])),
  });
  const designs = [
    ['x', axis(0), 3, '--bandwidth 150'],
    ['y', axis(1), 3, '--bandwidth 150'],
    ['z', axis(2), 4, '--bandwidth 80 --integrator 26.6667 --roll-off-order 2'],
    ['3×3', stage, 11, `${STAGE_GOALS} --scale 1,4,1`],
  ] as const;
  const plants = [
    ['stage-x', 2],
    ['stage-y', 2],
    ['stage-z', 3],
    ['stage', 8],
  ] as const;
  const row = (name: string, order: number, solved: Solved): string[] => [
    ...[name, String(order), figure(solved.gamma, 5), figure(solved.lowerBound, 5)],
    ...costs(solved),
  ];
  printTable(
    ['Simulated stage', 'Order', 'γ', 'Bound', ...COSTS],
    [
      ...designs.map(([name, model, order, goals]) =>
        row(
          `\`design\`, ${name}`,
          order,
          designFor(model, `${goals} --order ${order} --sample-rate 5000`),
        ),
      ),
      ...plants.map(([name, order]) =>
        row(
          `\`synth ${name}.plant.json\``,
          order,
          solveInChild(['synth', `${name}.plant.json`, '--order', String(order)]),
        ),
      ),
    ],
  );
}

export function benchCompleib(): void {
  const folder = projectPath('../shared/outside/compleib');
  if (!existsSync(folder)) {
    console.log('COMPleib is skipped: ../shared/outside is absent.\n');
    return;
  }
  const lines = readFileSync(join(folder, 'hifoo.csv'), 'utf8').trim().split('\n').slice(1);
  const cases = lines.map((line) => {
    const [name, order, gamma, cpuSeconds] = line.split(',');
    const ours = solveInChild(['synth', join(folder, `${name}.json`), '--order', order]);
    const theirs = {
      gamma: gamma === 'inf' ? Infinity : Number(gamma),
      cpuSeconds: Number(cpuSeconds),
    };
    return { name, order, ours, theirs, ratio: ours.gamma / theirs.gamma };
  });
  printTable(
    ['Plant', 'Order', 'γ', 'Over HIFOO’s', 'CPU', 'HIFOO’s CPU'],
    cases.map(({ name, order, ours, theirs, ratio }) => [
      ...[
        name,
        order,
        figure(ours.gamma, 6),
        theirs.gamma < Infinity ? ratio.toFixed(4) : 'HIFOO found none',
      ],
      ...[ours, theirs].map(({ cpuSeconds }) => `${figure(cpuSeconds, 2)} s`),
    ]),
  );
  const [ours, theirs] = (['ours', 'theirs'] as const).map((side) =>
    figure(sum(cases.map((one) => one[side].cpuSeconds)), 3),
  );
  const matched = cases.filter(({ ratio }) => ratio <= 1.001).length;
  console.log(
    `${matched} of ${cases.length} are within 1.001 × HIFOO’s γ, in ${ours} s of CPU against ${theirs} s.\n`,
  );
}

/** Three free masses and seeded modes from 450 to 2,000 Hz, each coupling all axes. */
function syntheticStage(modes: number): Model {
  const random = seededRandom(modes);
  const mode = (hz: number, input: number[], output: number[]): ContinuousSystem => {
    const [frequency, damping] = [toRadPerSecond(hz), random.uniform(0.01, 0.03)];
    return {
      A: Matrix.from([
        [0, 1],
        [-(frequency ** 2), -2 * damping * frequency],
      ]),
      B: Matrix.from([[0, 0, 0], input]),
      C: Matrix.from(output.map((gain) => [gain / 22, 0])),
      D: Matrix.zeros(3),
      Ts: null,
    };
  };
  const along = (axis: number): number[] => range(3).map((k) => Number(k === axis));
  const shape = (): number[] => range(3).map(() => random.normal() / modes ** 0.25 / 2);
  const system = parallel(
    ...range(3).map((axis) => mode(0, along(axis), along(axis))),
    ...range(modes).map(() => mode(450 * (2000 / 450) ** random.uniform(), shape(), shape())),
  );
  return { system, delay: 150e-6 };
}

/** The free masses, the delay's approximant and the weights. */
const OTHER_STATES = 19;

export function benchSizes(sizes = [29, 49, 89, 199, 399]): void {
  const rows = sizes.map((states) => {
    const model = syntheticStage((states - OTHER_STATES) / 2);
    const solved = designFor(model, `${STAGE_GOALS} --order 15 --sample-rate 10000`);
    return [
      String(states),
      figure(solved.gamma, 5),
      figure(solved.lowerBound, 5),
      ...costs(solved),
    ];
  });
  printTable(['States, with the weights', 'γ at order 15', 'Bound', ...COSTS], rows);
}
