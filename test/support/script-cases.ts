// Controllers, names and programs for the tests of the structured-text, MATLAB, Python and table targets.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { largest, logSpaced, range } from '../../src/base/numbers.ts';
import { seededRandom } from '../../src/base/random.ts';
import { exportJob } from '../../src/export/job.ts';
import { realize } from '../../src/export/realization.ts';
import { runningController } from '../../src/export/reference.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { systemResponse } from '../../src/lti/sweep.ts';
import { expectMatrix } from './closeness.ts';
import { temporaryFolder } from './command-line.ts';
import { stage3x3, stageX } from './export-cases.ts';
import { missing } from './requirement.ts';

export const subjectOf = (model) => ({
  discrete: parseModel({ Ts: 1e-3, ...model }, 'model').system,
  notes: [],
});

/** Between them they have and lack each part that a target writes. */
export const subjects = {
  axis: stageX().subject,
  stage: stage3x3().subject,
  gain: subjectOf({ A: [], B: [], C: [], D: [[-2.5]] }),
  integrator: subjectOf({ A: [[1]], B: [[0.5]], C: [[-1]], D: [[0]] }),
  fast: subjectOf({ zeros: [-1, -0.3], poles: [[0.1, 0.4], [0.1, -0.4], -0.2], gain: 3 }),
  twice: subjectOf({
    A: [
      [1, 0.01],
      [0, 1],
    ],
    B: [[0.1], [0.1]],
    C: [[1, 0]],
    D: [[2]],
  }),
  wide: subjectOf({
    A: [
      [1, 0],
      [0, 0.9],
    ],
    B: [
      [0.1, -0.2, 0],
      [1, 2, 0],
    ],
    C: [
      [1, 0.5],
      [-2, 0],
    ],
    D: [
      [1, 0, 0],
      [0, 3, 0],
    ],
  }),
};

export const hostileNames = [
  `coding: rot13 *) Evil := 1; (* (*) {attribute 'x'} {*} /* // */ \\`,
  `'; error('ran'); % "\n%{\r%}\n""" ; raise SystemExit(3) # \\N{x} \0\u2028 ...`,
  '=1+1,=2;+3,"=4,,@5\t-6\n=7',
  'µm 位置 😀',
];

/** For the stage. Each field holds text that would end a comment or a string, or start a formula. */
export const hostileJob = (settings = {}) =>
  exportJob(
    { ...subjects.stage, notes: [...hostileNames, '{', '}', '!error("ran")'] },
    {
      ...{ name: hostileNames[0], errorNames: hostileNames.slice(1) },
      ...{ commandUnits: hostileNames.slice(0, 3), ...settings },
    },
  );

/** A run that starts with a reset and meets both limits, with the commands of the reference step. */
export function limitedRun(subject, settings = {}) {
  const job = exportJob(subject, { commandLimits: [[-0.2, 0.3]], commandRange: [1], ...settings });
  const random = seededRandom(5);
  const errors = range(120).map((k) =>
    job.errors.map(({ range: size }) => size * (0.7 * Math.sin(k / 9) + random.uniform(-0.3, 0.3))),
  );
  const start = job.commands.map((_, i) => 0.1 - 0.07 * i);
  const reference = runningController(realize(job.discrete), job.limits);
  reference.reset(errors[0], start);
  return { job, errors, start, commands: errors.map((error) => reference.step(error)) };
}

/** Each signal agrees to this share of its own peak. */
export function expectSignals(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  expected[0].forEach((_, i) => {
    const peak = largest(expected.map((row) => Math.abs(row[i])));
    const misses = expected.map((row, k) => Math.abs(actual[k][i] - row[i]));
    expect(Math.max(...misses)).toBeLessThanOrEqual(tolerance * peak);
  });
}

export const bandOf = ({ Ts }) => logSpaced(1e-4 / Ts, 0.45 / Ts, 12);

/** `values` has a row for each frequency of the band: the entries by rows, as real and imaginary part. */
export function expectResponse(values, discrete, tolerance = 1e-9) {
  bandOf(discrete).forEach((hz, k) =>
    expectMatrix(
      Matrix.row(values[k]),
      Matrix.row(systemResponse(discrete, [hz]).values),
      tolerance,
    ),
  );
}

export function folderWith(files) {
  const folder = temporaryFolder();
  for (const { name, text, bytes } of files) writeFileSync(join(folder, name), text ?? bytes);
  return folder;
}

/** Runs a program in a folder. Where `probe` fails the test is skipped, or fails if CI is set. */
function program(title, command, flags, probe) {
  const run = (words, cwd) => spawnSync(command, [...flags, ...words], { cwd, encoding: 'utf8' });
  let isPresent;
  return (context, folder, ...words) => {
    isPresent ??= run(probe).status === 0;
    if (!isPresent) missing(`${title} is not installed.`, context);
    const { status, stdout, stderr } = run(words, folder);
    if (status !== 0) throw new Error(stderr);
    return stdout;
  };
}

export const octave = program(
  'Octave with its control package',
  'octave-cli',
  ['--norc', '--no-history', '--quiet', '--eval'],
  ['pkg load control'],
);
export const python = program(
  'Python with SciPy',
  '/usr/bin/python3',
  ['-B', '-W', 'error'],
  ['-c', 'import scipy'],
);
