// The controller for MATLAB and Octave: a function that runs it, and the same numbers as a MAT-file.
import { writeMat, type MatVariables } from '../../formats/mat/write-mat.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { isSiso } from '../../lti/state-space.ts';
import { aboutController } from '../about.ts';
import { sosRow, toBiquads } from '../biquads.ts';
import { inDouble, sectionRow } from '../in-double.ts';
import { realize, sectionCount, type Realization } from '../realization.ts';
import { aboutLines, fileText, inLines } from '../script-text.ts';
import type { ExportJob, Target } from '../target.ts';
import { selfTestTolerance, testVectors } from '../test-vectors.ts';
import { CODE, OPENING } from './code.ts';

const NUMBERS_PER_LINE = 6;

interface Group {
  readonly remarks: readonly string[];
  readonly variables: MatVariables;
}

const matrixOf = (rows: readonly (readonly number[])[], columns: number): Matrix =>
  Matrix.build(rows.length, columns, (i, j) => rows[i][j]);

function groupsOf(job: ExportJob, realization: Realization): Group[] {
  const { A, B, C, D, Ts } = job.discrete;
  const { inputs, outputs, cascades, shared, restart } = realization;
  const { errors, commands, peaks } = testVectors(job, realization);
  const axis = isSiso(job.discrete) ? toBiquads(job.discrete)?.cascades.at(0) : undefined;
  const paths = cascades.map(({ output, input, gain, sections }, k) => {
    const before = sectionCount(cascades.slice(0, k));
    return [output + 1, input + 1, gain, before + 1, before + sections.length];
  });
  const sections = cascades.flatMap((cascade) => cascade.sections.map(sectionRow));
  return [
    {
      remarks: ['Ts is in seconds. A row of limits is the lowest and highest value of a command.'],
      variables: {
        Ts: Matrix.row([Ts]),
        limits: matrixOf(job.limits ?? job.commands.map(() => [-Infinity, Infinity]), 2),
        error_names: job.errors.map(({ name }) => name),
        error_units: job.errors.map(({ unit }) => unit),
        command_names: job.commands.map(({ name }) => name),
        command_units: job.commands.map(({ unit }) => unit),
      },
    },
    {
      remarks: ['State space, without the limits: u = C*x + D*e, then x = A*x + B*e.'],
      variables: { A, B, C, D },
    },
    {
      remarks: [
        'sos holds the whole controller as usual biquads, [b0 b1 b2 1 a1 a2], as sosfilt takes them.',
        'It is empty for several axes, or if that form would lose the response.',
      ],
      variables: { sos: matrixOf(axis?.sections.map(sosRow) ?? [], 6) },
    },
    {
      remarks: [
        'The controller as it runs. A row of cascades is [command error gain first last], and passes',
        'those rows of sections. A row of sections is [origin b0 b1 b2 a1 a2], for',
        '(b0 + b1/q + b2/q^2) / (1 + a1/q + a2/q^2) with q = z - origin: NOT a row for sosfilt.',
        'The integrators stand beside them: u gains shared_C*x, then x gains shared_A*x + shared_B*e.',
        'restart leads from a command to the integrators that hold it.',
      ],
      variables: {
        ...{ cascades: matrixOf(paths, 5), sections: matrixOf(sections, 6) },
        ...{ shared_A: shared.A, shared_B: shared.B, shared_C: shared.C, restart },
      },
    },
    {
      remarks: ['The test vectors start from rest, with one row per sample.'],
      variables: {
        test_errors: matrixOf(errors, inputs),
        test_commands: matrixOf(commands, outputs),
        test_tolerances: Matrix.row(peaks).scaled(selfTestTolerance.double),
      },
    },
  ];
}

/** Other text than printable ASCII goes as bytes, which mean the same under any encoding of the file. */
const quoted = (text: string): string =>
  /^[ -~]*$/.test(text)
    ? `'${text.replaceAll("'", "''")}'`
    : `native2unicode(uint8([${new TextEncoder().encode(text).join(' ')}]), 'UTF-8')`;

function written(value: MatVariables[string]): string {
  if (!(value instanceof Matrix)) return `{${value.map(quoted).join('; ')}}`;
  if (value.data.length === 0) return `zeros(${value.rows}, ${value.columns})`;
  const literal = (entry: number): string => String(entry).replace('Infinity', 'Inf');
  const rows = value
    .toRows()
    .map((row) => inLines(row.map(literal), NUMBERS_PER_LINE).join(', ...\n        '));
  if (value.data.length === 1) return rows[0];
  return rows.length === 1 ? `[${rows[0]}]` : `[\n    ${rows.join('\n    ')}\n]`;
}

const assignments = ({ remarks, variables }: Group): string[] => [
  '',
  ...remarks.map((remark) => `% ${remark}`),
  ...Object.entries(variables).map(([name, value]) => `K.${name} = ${written(value)};`),
];

export const matlabTarget: Target = {
  fileNames: ['controller.m', 'controller.mat'],
  build(job) {
    const realization = realize(job.discrete);
    const implementation = inDouble(realization);
    const groups = groupsOf(job, realization);
    // The spaces after the mark keep the user's text from opening a block comment, a pragma or a test.
    const about = aboutLines(job, implementation, '%  ');
    const text = fileText(OPENING, about, groups.flatMap(assignments), CODE);
    const bytes = writeMat({
      about: aboutController(job, implementation).flat(),
      contents: groups.map(({ remarks }) => remarks.join(' ')),
      ...Object.fromEntries(groups.flatMap(({ variables }) => Object.entries(variables))),
    });
    const files = [
      { name: 'controller.m', text },
      { name: 'controller.mat', bytes },
    ];
    return { ...implementation, files };
  },
};
