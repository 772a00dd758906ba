// The stable cascades of the function block: their tables, and the loops that pass and settle them.
import { sectionCount, steadyGain } from '../realization.ts';
import type { Cascade } from '../sections.ts';
import { blankArray, block, filledArray, type RealType } from './dialect.ts';

export interface CascadeCode {
  readonly variables: string[];
  /** Each adds the cascades' outputs to `Wanted`. */
  readonly settle: string[];
  readonly pass: string[];
}

/** Kahan's summation: what the state cannot take of `Change` is carried to the next sample. */
export const accumulated = (type: RealType, state: string, carry: string): string[] =>
  type.name === 'LREAL'
    ? [`${state} := ${state} + Change;`]
    : [
        `Change := Change + ${carry};`,
        `Former := ${state};`,
        `${state} := Former + Change;`,
        `Former := ${state} - Former;`,
        `${carry} := Change - Former;`,
      ];

const FIRST_CHANGE = 'Num1[k] * x - Den1[k] * y + State2[k]';
const SECOND_CHANGE = 'Num2[k] * x - Den2[k] * y';

const byForm = (delta: string[], usual: string[]): string[] => [
  ...block('IF IsDelta[k] THEN', delta, 'ELSE'),
  ...block('', usual, 'END_IF;').slice(1),
];

export function cascadeCode(cascades: readonly Cascade[], type: RealType): CascadeCode {
  const sections = cascades.flatMap((cascade) => cascade.sections);
  const carries = type.name === 'REAL' ? ['Carry1', 'Carry2'] : [];
  const column = (name: string, values: number[]): string[] =>
    filledArray(name, type.name, values.map(type.literal));
  const coefficients = { Num0: 'b0', Num1: 'b1', Num2: 'b2', Den1: 'a1', Den2: 'a2' } as const;
  const indices = (name: string, pick: (cascade: Cascade, k: number) => number): string[] =>
    filledArray(name, 'INT', cascades.map(pick).map(String));
  const tables = [
    '(* Each path leads from an error through its gain and its sections to a command. *)',
    ...indices('PathError', ({ input }) => input),
    ...indices('PathCommand', ({ output }) => output),
    ...column(
      'PathGain',
      cascades.map(({ gain }) => gain),
    ),
  ];
  const sectionTables = [
    ...indices('PathFirst', (_, k) => sectionCount(cascades.slice(0, k))),
    ...indices('PathLast', (_, k) => sectionCount(cascades.slice(0, k + 1)) - 1),
    '(* A section is (Num0 + Num1/q + Num2/q^2) / (1 + Den1/q + Den2/q^2), with q = z - 1 in',
    '   the delta form and q = z otherwise. Steady is its gain at 0 Hz. *)',
    ...filledArray(
      'IsDelta',
      'BOOL',
      sections.map(({ origin }) => (origin ? 'TRUE' : 'FALSE')),
    ),
    ...Object.entries(coefficients).flatMap(([name, key]) =>
      column(
        name,
        sections.map((section) => section[key]),
      ),
    ),
    ...column('Steady', sections.map(steadyGain)),
    ...['State1', 'State2', ...carries].flatMap((name) =>
      blankArray(name, type.name, sections.length),
    ),
    `y : ${type.name};`,
    'k : INT;',
  ];
  const eachSection = (statements: string[]): string[] =>
    block(
      `FOR Path := 0 TO ${cascades.length - 1} DO`,
      [
        'x := PathGain[Path] * Errors[PathError[Path]];',
        ...(sections.length > 0
          ? block(
              'FOR k := PathFirst[Path] TO PathLast[Path] DO',
              [...statements, 'x := y;'],
              'END_FOR;',
            )
          : []),
        'Wanted[PathCommand[Path]] := Wanted[PathCommand[Path]] + x;',
      ],
      'END_FOR;',
    );
  if (cascades.length === 0) return { variables: [], settle: [], pass: [] };
  return {
    variables: [
      ...tables,
      ...(sections.length > 0 ? sectionTables : []),
      `x : ${type.name};`,
      'Path : INT;',
    ],
    settle: eachSection([
      'y := Steady[k] * x;',
      'State1[k] := y - Num0[k] * x;',
      ...byForm(['State2[k] := Den1[k] * y - Num1[k] * x;'], [`State2[k] := ${SECOND_CHANGE};`]),
      ...carries.map((carry) => `${carry}[k] := ${type.literal(0)};`),
    ]),
    pass: eachSection([
      'y := Num0[k] * x + State1[k];',
      ...byForm(
        [
          `Change := ${FIRST_CHANGE};`,
          ...accumulated(type, 'State1[k]', 'Carry1[k]'),
          `Change := ${SECOND_CHANGE};`,
          ...accumulated(type, 'State2[k]', 'Carry2[k]'),
        ],
        [`State1[k] := ${FIRST_CHANGE};`, `State2[k] := ${SECOND_CHANGE};`],
      ),
    ]),
  };
}
