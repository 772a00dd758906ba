import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { range } from '../../src/base/numbers.ts';
import { exportJob } from '../../src/export/job.ts';
import { testErrors } from '../../src/export/test-vectors.ts';
import { tablesTarget } from '../../src/export/tables/index.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { diagonalOf } from '../../src/lti/interconnect.ts';
import { expectRelative, expectSameResponse } from '../support/closeness.ts';
import { simulate } from '../support/compiled-controller.ts';
import {
  bandOf,
  expectSignals,
  hostileJob,
  hostileNames,
  subjectOf,
  subjects,
} from '../support/script-cases.ts';

function tablesOf(job) {
  const { files, ...built } = tablesTarget.build(job);
  const text = (name) => files.find((file) => file.name === name)?.text;
  const options = {
    header: true,
    comments: '#',
    dynamicTyping: true,
    skipEmptyLines: true,
    delimiter: ',',
  };
  return {
    ...{ ...built, files, text },
    csv: (name) => Papa.parse(text(`${name}.csv`), options).data,
    json: (name) => JSON.parse(text(`${name}.json`)),
  };
}

/** By the difference equation of a biquad, or with sums for delays in the delta form. */
function filtered(x, { origin = 0, b0, b1, b2, a1, a2 }) {
  const [xs, ys] = [
    [0, 0],
    [0, 0],
  ];
  return x.map((value) => {
    const y = b0 * value + b1 * xs[0] + b2 * xs[1] - a1 * ys[0] - a2 * ys[1];
    for (const [past, now] of [
      [xs, value],
      [ys, y],
    ])
      [past[0], past[1]] = [origin * past[0] + now, origin * past[1] + past[0]];
    return y;
  });
}

const throughRows = (rows, errors, outputs) => {
  const paths = [...Map.groupBy(rows, ({ command, error }) => `${command} ${error}`).values()];
  const totals = errors.map(() => range(outputs).map(() => 0));
  for (const path of paths) {
    const output = path.reduce(
      filtered,
      errors.map((row) => row[path[0].error - 1]),
    );
    output.forEach((value, k) => (totals[k][path[0].command - 1] += value));
  }
  return totals;
};

const filled = (like, rows, name) =>
  like.map(
    (_, i, j) =>
      rows.find((each) => each.matrix === name && each.row === i + 1 && each.column === j + 1)
        .value,
  );

const axes = { discrete: diagonalOf(subjects.axis.discrete, subjects.axis.discrete), notes: [] };

test.each(Object.entries({ ...subjects, axes }))(
  'each table gives the commands of the design: %s',
  (name, subject) => {
    const job = exportJob(subject);
    const { discrete } = job;
    const { csv, json, text, files, rounded } = tablesOf(job);
    const errors = testErrors(job);
    const commands = simulate(discrete, errors);
    const column = (side) =>
      csv('test-vectors').map((row) =>
        Object.keys(row)
          .filter((key) => key.startsWith(side))
          .map((key) => row[key]),
      );
    expect(column('error')).toEqual(errors);
    expectSignals(column('command'), commands, 1e-10);

    expectSameResponse(
      parseModel(json('state-space'), 'table').system,
      discrete,
      bandOf(discrete),
      0,
    );
    for (const key of 'ABCD')
      expect(filled(discrete[key], csv('state-space'), key).minus(discrete[key]).maxAbs()).toBe(0);

    const { A, B, C } = json('sections').integrators;
    const shared = parseModel({ A, B, C, D: discrete.D.scaled(0).toRows() }, 'table').system;
    for (const key of 'ABC')
      expect(filled(shared[key], csv('integrators'), key)).toEqual(shared[key]);
    const integrated = simulate({ ...shared, A: shared.A.shifted(1) }, errors);
    const passed = throughRows(csv('sections'), errors, discrete.D.rows);
    expectSignals(
      passed.map((row, k) => row.map((value, i) => value + integrated[k][i])),
      commands,
      1e-9,
    );
    expect(csv('sections').every(({ form, origin }) => (form === 'delta') === (origin === 1))).toBe(
      true,
    );
    expect(csv('sections').filter(({ section }) => section > 0)).toMatchObject(
      json('sections').paths.flatMap(({ sections }) => sections),
    );

    const isCoupled = name === 'stage' || name === 'wide';
    expect(text('biquads.csv') === undefined).toBe(isCoupled);
    if (!isCoupled) {
      expectSignals(throughRows(csv('biquads'), errors, discrete.D.rows), commands, 1e-10);
      expect(json('biquads').axes.flatMap(({ sos }) => sos)).toEqual(
        csv('biquads').map((row) => Object.values(row).slice(3)),
      );
    }
    expectSameResponse(rounded, discrete, bandOf(discrete), 1e-8);
    for (const file of files) {
      expect(tablesTarget.fileNames).toContain(file.name);
      expect(file.text).toMatch(/Sample time: .*Sign convention: .*Operations per sample: /s);
    }
  },
);

test.each([
  subjects.axis,
  subjectOf({
    zeros: [
      [0.9, 0.1],
      [0.9, -0.1],
    ],
    poles: [1, 0.7],
    gain: 2,
  }),
])('the last biquad integrates exactly', (subject) => {
  const { a1, a2 } = tablesOf(exportJob(subject)).csv('biquads').at(-1);
  expect(1 + a1 + a2).toBe(0);
});

test('biquads that would lose the response are left out, with a warning', () => {
  const slow = subjectOf({
    A: [
      [1 - 1e-7, 1e-7],
      [-1e-7, 1 - 1e-7],
    ],
    B: [[0], [1e-7]],
    C: [[1, 0]],
    D: [[0]],
  });
  const { text, warnings } = tablesOf(exportJob(slow));
  expect(text('biquads.csv')).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining('sections.csv')]);
});

test('a PID is given in parallel and standard form, with its filters', () => {
  const notch = { zeroHz: 300, zeroDamping: 0.02, poleHz: 310, poleDamping: 0.5 };
  const pid = {
    kp: 8,
    ki: 40,
    kd: 0.08,
    derivativeFilterHz: 500,
    lowPassHz: 900,
    lowPassDamping: 0.7,
    notches: [notch],
  };
  const { csv, json } = tablesOf(
    exportJob({ ...axes, pid: [pid, { ...pid, kp: 0, derivativeFilterHz: null }] }),
  );
  const values = (output, type, form = null) =>
    Object.fromEntries(
      csv('parameters')
        .filter((row) => row.output === output && row.type === type && row.form === form)
        .map(({ parameter, value }) => [parameter, value]),
    );
  expect(values(1, 'pid', 'parallel')).toEqual({
    kp: 8,
    ki: 40,
    kd: 0.08,
    derivativeFilterHz: 500,
  });
  const standard = values(1, 'pid', 'standard');
  expect(standard).toMatchObject({ K: 8, Ti: 0.2, Td: 0.01 });
  expectRelative(standard.N, 10 * Math.PI, 1e-15);
  expect([values(1, 'notch'), values(1, 'low-pass')]).toEqual([notch, { hz: 900, damping: 0.7 }]);
  expect([values(2, 'pid', 'parallel'), values(2, 'pid', 'standard')]).toEqual([
    { kp: 0, ki: 40, kd: 0.08 },
    {},
  ]);
  expect(json('parameters').paths[0].blocks[0]).toMatchObject({ kp: 8, standard });
  expect(tablesOf(exportJob(axes)).text('parameters.csv')).toBeUndefined();
});

test('a chain is given block by block, with its matrices', () => {
  const blocks = [
    { type: 'pi', kp: -2, ki: -10 },
    { type: 'free', order: 1, sections: [{ poleHz: 50, b0: 1, b1: 3 }] },
    { type: 'model', model: { tf: '1', name: '=1+1' } },
  ];
  const chain = {
    kind: 'chain',
    entries: [{ output: 1, input: 2, blocks }],
    actuatorMatrix: { values: [[1], [-4]] },
  };
  const { text, json } = tablesOf(exportJob({ ...axes, chain }));
  expect(text('parameters.csv').split('\n')).toEqual(
    expect.arrayContaining([
      '1,2,1,pi,standard,Ti,0.2,s',
      '1,2,2,free,,section1.poleHz,50,Hz',
      '1,2,3,model,,,,',
      '2,1,,actuatorMatrix,,entry,-4,',
    ]),
  );
  expect(json('parameters')).toMatchObject({ paths: [{ blocks }], actuatorMatrix: [[1], [-4]] });
});

test("the user's text starts no row and no formula, whatever the separator", () => {
  const { files, json } = tablesOf(hostileJob());
  const plain = tablesOf(exportJob(subjects.stage));
  for (const { name, text } of files.filter((file) => file.name.endsWith('.csv'))) {
    const data = (file) => file.split(/[\n\r\u2028]/).filter((line) => !line.startsWith('# '));
    expect(data(text)).toEqual(data(plain.text(name)));
    const comments = text.split('\n').filter((line) => line.startsWith('# '));
    expect(
      comments.flatMap((line) => line.split(/[,;\t]/)).filter((cell) => /^\s*[=+@-]|"/.test(cell)),
    ).toEqual([]);
  }
  expect(json('sections').notes).toEqual(expect.arrayContaining(hostileNames));
});

test('the biquads say what single precision would cost', () => {
  const textOf = (pole) =>
    tablesOf(exportJob(subjectOf({ A: [[pole]], B: [[1]], C: [[1]], D: [[0]] }))).text(
      'biquads.csv',
    );
  // The nearest single is 1 − 2⁻²⁰, so the gain at 0 Hz grows by the ratio of the distances to 1.
  expect(textOf(1 - 1.02 * 2 ** -20)).toContain('by up to 2 %');
  expect(textOf(1 - 1e-8)).toContain('lose the response');
});
