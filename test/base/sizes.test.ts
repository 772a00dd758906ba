import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { compileExpression, realAlgebra } from '../../src/base/expression.ts';
import { limits } from '../../src/base/limits.ts';
import { range } from '../../src/base/numbers.ts';
import { parseJson } from '../../src/formats/json.ts';
import {
  formAt,
  fractionAlgebra,
  matrixForm,
  parameterForms,
} from '../../src/uncertain/model/linear-fraction.ts';
import { paceReporter } from '../../src/uncertain/purified/pace.ts';
import { parseDesignFile } from '../../src/workflow/design-file.ts';
import { runDesignFile } from '../../src/workflow/run.ts';
import { projectPath } from '../support/command-line.ts';

const parameters = (count) => range(count).map((k) => ({ name: `p${k}`, low: -1, high: 1 }));
const total = (count) =>
  parameters(count)
    .map(({ name }) => name)
    .join(' + ');
const square = (size, entry) => range(size).map((i) => range(size).map((j) => entry(i, j)));
const diagonal = (size, entry) => square(size, (i, j) => (i === j ? entry : 0));
const nested = (depth) => `${'('.repeat(depth)}p0${')'.repeat(depth)}`;

const polynomial = (count, minimize, more) => ({
  kind: 'polynomial',
  variables: parameters(count),
  minimize,
  ...more,
});
const robust = (A, more) => ({ kind: 'robust', system: { A }, parameters: parameters(1), ...more });
const lq = (states, count, more) => ({
  kind: 'robust-lq',
  system: { A: diagonal(states, '0.5 + 0.1*p0'), B: range(states).map(() => [1]) },
  ...{ parameters: parameters(count), ...more },
});
const sdp = (size, unknowns) => ({
  ...{ kind: 'robust-sdp', parameters: parameters(1), minimize: 'y0' },
  ...{ unknowns: range(unknowns).map((k) => `y${k}`), positive: [diagonal(size, 'y0 + p0')] },
});
const HOPELESS = /hopeless.*The limits are 1.9 GiB and 30 min/;

test.each([
  ['deep brackets', polynomial(1, nested(1900)), /nested more than 500 deep/],
  ['a tower of powers', polynomial(1, '(((p0 + 1)^40)^40)^40'), /degree above 200/],
  ['a tower of numbers', polynomial(1, 'p0 + ((1^40)^40)^40'), /degree above 200/],
  ['a power of a sum', polynomial(10, `(${total(10)})^40`), /20000 terms/],
  ['a product of long sums', polynomial(10, `((${total(10)} + 1)^4)^2`), /1000000 pairs/],
  ['a high degree', polynomial(20, total(20), { degree: 40 }), HOPELESS],
  ['many uncertain states', robust(diagonal(201, '-2 + p0')), /201 states, and the limit is 200/],
  ['a high gain degree', lq(2, 5, { gainDegree: 40 }), HOPELESS],
  ['a high Lyapunov degree', lq(2, 5, { lyapunovDegree: 40 }), HOPELESS],
  ['many LQ states', lq(150, 2), HOPELESS],
  ['a large matrix', sdp(101, 1), /10201 entries in all, and the limit is 10000/],
  ['many unknowns', sdp(30, 1000), /the limit is 500000/],
])('refuses %s before any search', (_, settings, message) => {
  const stages = [];
  const run = () =>
    runDesignFile(parseDesignFile({ version: 1, ...settings }, 'design.json'), {
      readFile: () => new Uint8Array(),
      onProgress: ({ stage }) => stages.push(stage),
    });
  expect(run).toThrow(
    expect.objectContaining({ name: InputError.name, message: expect.stringMatching(message) }),
  );
  expect(stages).toEqual([]);
});

test('an expression at its limits is evaluated', () => {
  const valueOf = (formula) => compileExpression(formula, ['p0'], realAlgebra)([-1]);
  expect(valueOf(nested(limits.expressionNesting))).toBe(-1);
  expect(valueOf(`${'-'.repeat(limits.expressionTokens - 1)}p0`)).toBe(1);
  expect(valueOf('(p0^40)^5')).toBe(1);
});

test('a linear fractional form is limited by what remains after reduction', () => {
  const forms = parameterForms(parameters(100));
  const form = (formulas) =>
    matrixForm(
      formulas.map((row) =>
        row.map((formula) =>
          compileExpression(
            formula,
            parameters(100).map(({ name }) => name),
            fractionAlgebra,
          )(forms),
        ),
      ),
    );
  const dense = form(square(18, (i, j) => `${1 + i * j}*p0`));
  expect(dense.channels).toHaveLength(2);
  expect(formAt(dense, [0.5]).get(17, 17)).toBeCloseTo(145, 8);
  expect(() => form(square(15, (i, j) => `p${(i + j) % 15}`))).toThrow(/more than 200 times/);
});

test('JSON with too many values is refused before it is parsed', () => {
  const list = (item, count) => `[${`${item},`.repeat(count)}0]`;
  expect(() => parseJson(list('[]', limits.jsonContainers), 'a')).toThrow(/4000000 arrays/);
  expect(() => parseJson(list('0', limits.jsonValues), 'a')).toThrow(/20000000 values/);
});

test('a slow round of a purified design says how long it takes', () => {
  const stagesAt = (stepSeconds) => {
    const stages = [];
    let clock = 0;
    const report = paceReporter(
      'Round 1',
      { onProgress: ({ stage }) => stages.push(stage) },
      () => clock,
    );
    for (let done = 0; done < 3; done++, clock += stepSeconds) report(done);
    return stages;
  };
  expect(stagesAt(0.1)).toEqual([]);
  expect(stagesAt(6)).toEqual([expect.stringContaining('step 3: a round takes about 4 min')]);
});

test('the manual states every limit', () => {
  const rows = readFileSync(projectPath('docs/sizes.md'), 'utf8').split('\n');
  const written = (name, value) =>
    !name.endsWith('Bytes')
      ? value.toLocaleString('en')
      : value < 2 ** 30
        ? `${value / 2 ** 20} MiB`
        : `${value / 2 ** 30} GiB`;
  for (const [name, value] of Object.entries(limits))
    expect(
      rows.find((row) => row.includes(`\`${name}\``)),
      name,
    ).toContain(`| ${written(name, value)} `);
});
