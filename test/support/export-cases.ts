// The simulated stage with two finished controllers, and its loop closed by a function or by compiled C.
import { range } from '../../src/base/numbers.ts';
import { parseModel } from '../../src/formats/model-json.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { sampledModel } from '../../src/verify/held-plant.ts';
import { caseJson } from './cases.ts';
import { strictC, withFiles } from './compiled-controller.ts';
import { readCase, stageAxis } from './plants.ts';

/** `subject` is for `exportJob`; `plant` is `model` behind the hold, with its delay. */
function stageCase(file, model) {
  const [continuous, discrete] = ['continuous', 'discrete'].map(
    (key) => parseModel(caseJson(file)[key], file).system,
  );
  const plant = sampledModel(model, discrete.Ts);
  if (plant.D.maxAbs() > 0) throw new Error('The sampled stage must have no feedthrough.');
  return { model, plant, discrete, subject: { continuous, discrete, notes: [] } };
}

/** From `design stage-x.csv --bandwidth 150 --order 3 --sample-rate 5000`. */
export const stageX = () => stageCase('stage-x.controller.json', stageAxis(0));

/**
 * From `design stage-centre.model.json --bandwidth 150,150,80 --integrator 30,30,26.6667
 * --roll-off-order 1,1,2 --scale 1,4,1 --order 11 --sample-rate 5000`.
 */
export const stage3x3 = () =>
  stageCase('stage.controller.json', readCase('stage-centre.model.json').model);

/** References by sample: each axis steps by `size` in turn, during the first half. */
export const referenceSteps = ({ C }, samples, size) =>
  range(samples).map((k) => range(C.rows).map((j) => (2 * k * C.rows >= j * samples ? size : 0)));

const dot = (row, x) => row.reduce((total, value, k) => total + value * x[k], 0);

/** Closes the loop from rest with `step`, from errors to commands. Both come back by sample. */
export function closeLoop({ A, B, C }, references: number[][], step) {
  const [moves, sees] = [Matrix.blocks([[A, B]]).toRows(), C.toRows()];
  let x = moves.map(() => 0);
  const errors: number[][] = [];
  const commands: number[][] = references.map((reference) => {
    const error = sees.map((row, j) => reference[j] - dot(row, x));
    errors.push(error);
    const command = step([...error]);
    const both = [...x, ...command];
    x = moves.map((row) => dot(row, both));
    return command;
  });
  return { errors, commands };
}

export const sanitizedC = [...strictC, '-fsanitize=undefined', '-fno-sanitize-recover=all'];

/** Compiles all the .c files together under the sanitizer, runs the program and returns its output. */
export function runSanitized(files, { flags = [], input = undefined } = {}): Buffer {
  const sources = files.map(({ name }) => name).filter((name) => name.endsWith('.c'));
  return withFiles(files, (run) => {
    run('cc', [...sanitizedC, '-ffp-contract=off', ...flags, ...sources, '-o', 'program', '-lm']);
    return run('./program', [], input);
  });
}

const table = (name, M) =>
  `static const double ${name}[${M.rows}][${M.columns}] = {${M.toRows()
    .map((row) => `{${row.map((value) => value.toExponential()).join(', ')}}`)
    .join(',\n')}};`;

/**
 * As `closeLoop`, sum for sum, with the exported C as the controller. It calls `NAME_init` and `NAME_step`
 * on a `NAME_state`, with arrays of `type`. `toError` and `fromCommand` are C expressions that convert
 * `value`, of signal `k`; `start` is C that runs after the init call.
 */
export function closeCompiledLoop(
  files,
  { A, B, C },
  references: number[][],
  {
    header = 'controller.h',
    name = 'controller',
    type = `${name}_real`,
    toError = 'value',
    fromCommand = 'value',
    start = '',
  } = {},
) {
  const [states, outputs, inputs] = [A.rows, C.rows, B.columns];
  const text = `#include <math.h>
#include <stdio.h>
#include <string.h>
#include "${header}"
${table('moves', Matrix.blocks([[A, B]]))}
${table('sees', C)}

static double dot(const double *row, const double *x, int count)
{
    double total = 0.0;
    for (int k = 0; k < count; ++k) total += row[k] * x[k];
    return total;
}

int main(void)
{
    ${name}_state state;
    ${type} error[${outputs}], command[${inputs}];
    double reference[${outputs}], x[${states + inputs}] = {0.0}, next[${states}];
    memset(&state, 0x7f, sizeof state);
    ${name}_init(&state);
    ${start}
    while (fread(reference, sizeof reference, 1, stdin) == 1) {
        for (int k = 0; k < ${outputs}; ++k) {
            const double value = reference[k] - dot(sees[k], x, ${states});
            error[k] = (${type})(${toError});
            fwrite(&value, sizeof value, 1, stdout);
        }
        ${name}_step(&state, error, command);
        for (int k = 0; k < ${inputs}; ++k) {
            const double value = (double)command[k];
            x[${states} + k] = ${fromCommand};
        }
        fwrite(x + ${states}, sizeof *x, ${inputs}, stdout);
        for (int k = 0; k < ${states}; ++k) next[k] = dot(moves[k], x, ${states + inputs});
        memcpy(x, next, sizeof next);
    }
    return 0;
}
`;
  const input = Float64Array.from(references.flat());
  const output = runSanitized([...files, { name: 'loop.c', text }], { input });
  const values = new Float64Array(Uint8Array.from(output).buffer);
  const rows = new Matrix(references.length, outputs + inputs, values).toRows();
  return {
    errors: rows.map((row) => row.slice(0, outputs)),
    commands: rows.map((row) => row.slice(outputs)),
  };
}
