// The controller as tables, in CSV and JSON. The user's text stands only in comments and JSON strings.
import { attempt } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { csvComment } from '../../formats/csv-comment.ts';
import { modelToJson } from '../../formats/model-json.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { isSiso } from '../../lti/state-space.ts';
import { aboutController } from '../about.ts';
import { sosRow, toBiquads } from '../biquads.ts';
import { inDouble, sectionRow } from '../in-double.ts';
import { realize, sectionCount, type Realization } from '../realization.ts';
import { systemOfSections, withRoundedCoefficients } from '../rounded.ts';
import { fileText } from '../script-text.ts';
import { responseGap } from '../section-check.ts';
import type { SectionedController } from '../sections.ts';
import type { ExportedFile, ExportJob, Operations, Target } from '../target.ts';
import { selfTestTolerance, testVectors } from '../test-vectors.ts';
import { parameterTable } from './parameters.ts';

interface Table {
  readonly name: string;
  readonly remarks: readonly string[];
  /** The header first. No cell holds a comma or the user's text. */
  readonly rows: readonly (readonly (string | number)[])[];
  readonly json?: object;
  /** Where they differ from the sections'. */
  readonly operations?: Operations;
}

const LINEAR = 'This table holds the linear controller: any limits are yours to add.';

const formOf = (origin: number): string => (origin === 1 ? 'delta' : 'biquad');

const entryRows = (matrices: Record<string, Matrix>): Table['rows'] => [
  ['matrix', 'row', 'column', 'value'],
  ...Object.entries(matrices).flatMap(([name, matrix]) =>
    matrix.toRows().flatMap((row, i) => row.map((value, j) => [name, i + 1, j + 1, value])),
  ),
];

/** Many drives hold their filters in single precision. */
function costOfSingle(biquads: SectionedController, { discrete }: ExportJob): string {
  const single = withRoundedCoefficients(biquads, Math.fround);
  const gap = attempt(() => responseGap(systemOfSections(single), discrete));
  return gap && gap.share < 1
    ? `Rounded to single precision, these coefficients move the response by up to ${figure(100 * gap.share, 2)} %, at ${figure(gap.hz)} Hz.`
    : 'Rounded to single precision, these coefficients lose the response: use sections.csv.';
}

const biquadTable = ({ Ts, cascades }: SectionedController, rounding: string): Table => ({
  name: 'biquads',
  remarks: [
    'Usual biquads in series: y[k] = b0*x[k] + b1*x[k-1] + b2*x[k-2] - a1*y[k-1] - a2*y[k-2].',
    'Gain and integrators are included. Some drives take a1 and a2 with the opposite sign.',
    `Keep every digit. ${rounding}`,
    LINEAR,
  ],
  rows: [
    ['command', 'error', 'section', 'b0', 'b1', 'b2', 'a0', 'a1', 'a2'],
    ...cascades.flatMap(({ output, input, sections }) =>
      sections.map((section, k) => [output + 1, input + 1, k + 1, ...sosRow(section)]),
    ),
  ],
  json: {
    Ts,
    axes: cascades.map(({ output, input, sections }) => ({
      ...{ command: output + 1, error: input + 1 },
      sos: sections.map(sosRow),
    })),
  },
  operations: {
    multiplications: 5 * sectionCount(cascades),
    additions: 4 * sectionCount(cascades),
  },
});

function sectionTables({ Ts, cascades, shared, restart }: Realization): Table[] {
  const integrators = { ...{ A: shared.A, B: shared.B, C: shared.C }, restart };
  const integration =
    'The integrators stand beside the sections: command gains C*x, then x gains A*x + B*error. restart leads from a command to the x that holds it.';
  const sections: Table = {
    name: 'sections',
    remarks: [
      'Each command is the sum of its paths and of its part of the integrators (integrators.csv). A path is its gain and its sections in series.',
      'A section is (b0 + b1/q + b2/q^2) / (1 + a1/q + a2/q^2) with q = z - origin.',
      'A row of the form delta is NOT a usual biquad: never enter it as one. Where there is a biquads.csv, it has those.',
      integration,
    ],
    rows: [
      ['command', 'error', 'section', 'form', 'origin', 'b0', 'b1', 'b2', 'a1', 'a2'],
      ...cascades.flatMap(({ output, input, gain, sections }) =>
        [
          ['gain', 0, gain, 0, 0, 0, 0],
          ...sections.map((section) => [formOf(section.origin), ...sectionRow(section)]),
        ].map((row, k) => [output + 1, input + 1, k, ...row]),
      ),
    ],
    json: {
      Ts,
      paths: cascades.map(({ output, input, gain, sections }) => ({
        ...{ command: output + 1, error: input + 1, gain },
        sections: sections.map((section) => ({ form: formOf(section.origin), ...section })),
      })),
      integrators: Object.fromEntries(
        Object.entries(integrators).map(([key, M]) => [key, M.toRows()]),
      ),
    },
  };
  return [sections, { name: 'integrators', remarks: [integration], rows: entryRows(integrators) }];
}

function stateSpaceTable({ discrete }: ExportJob): Table {
  const { A, B, C, D } = discrete;
  const [sums, terms] = [A.rows + D.rows, A.rows + D.columns];
  return {
    name: 'state-space',
    remarks: ['command = C*x + D*error, then x = A*x + B*error.', LINEAR],
    rows: entryRows({ A, B, C, D }),
    json: modelToJson({ system: discrete, delay: null }),
    operations: { multiplications: sums * terms, additions: sums * (terms - 1) },
  };
}

function vectorTable(job: ExportJob, realization: Realization): Table {
  const { errors, commands } = testVectors(job, realization);
  const numbered = (name: string, count: number): string[] =>
    range(count).map((k) => `${name}${k + 1}`);
  return {
    name: 'test-vectors',
    remarks: [
      `From rest, these errors give these commands, with any limits: to ${selfTestTolerance.double} of each command's peak in double precision, and to ${selfTestTolerance.float} in single.`,
    ],
    rows: [
      [
        'sample',
        ...numbered('error', realization.inputs),
        ...numbered('command', realization.outputs),
      ],
      ...errors.map((row, k) => [k, ...row, ...commands[k]]),
    ],
  };
}

function filesOf({ name, remarks, rows, json }: Table, about: string[]): ExportedFile[] {
  const notes = [...about, ...remarks];
  const text = fileText(
    notes.map(csvComment),
    rows.map((row) => row.join(',')),
  );
  return [
    { name: `${name}.csv`, text },
    ...(json
      ? [{ name: `${name}.json`, text: fileText(JSON.stringify({ notes, ...json }, null, 2)) }]
      : []),
  ];
}

export const tablesTarget: Target = {
  fileNames: [
    ...['biquads', 'sections', 'state-space', 'parameters'].flatMap((name) => [
      `${name}.csv`,
      `${name}.json`,
    ]),
    'integrators.csv',
    'test-vectors.csv',
  ],
  build(job) {
    const realization = realize(job.discrete);
    const implementation = inDouble(realization);
    const [biquads, parameters] = [toBiquads(job.discrete), parameterTable(job)];
    const tables: Table[] = [
      ...(biquads ? [biquadTable(biquads, costOfSingle(biquads, job))] : []),
      ...sectionTables(realization),
      stateSpaceTable(job),
      ...(parameters ? [{ name: 'parameters', ...parameters }] : []),
      vectorTable(job, realization),
    ];
    const files = tables.flatMap((table) => {
      const { operations = implementation.operations } = table;
      return filesOf(table, aboutController(job, { ...implementation, operations }).flat());
    });
    // Of all the tables, the biquads lose most to rounding, so the recheck takes them.
    if (biquads) return { ...implementation, rounded: systemOfSections(biquads), files };
    const warning =
      'biquads.csv is left out: usual biquads cannot hold this controller accurately, even in double precision. Use sections.csv, or a lower sample rate.';
    return {
      ...implementation,
      files,
      warnings: isSiso(job.discrete) ? [warning] : [],
    };
  },
};
