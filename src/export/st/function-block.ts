// The function block, which follows the reference step and reset.
import { range } from '../../base/numbers.ts';
import type { Realization } from '../realization.ts';
import { indented } from '../script-text.ts';
import type { ExportJob, Limits } from '../target.ts';
import { accumulated, cascadeCode } from './cascades.ts';
import { blankArray, block, pins, type RealType } from './dialect.ts';

export const blockName = ({ prefix }: ExportJob): string => `${prefix}_fb`;

/** One statement for each term keeps lines short, and the order of the sum fixed. */
const addedTerms = (type: RealType, total: string, factors: number[], array: string): string[] =>
  factors.flatMap((factor, k) =>
    type.round(factor) === 0
      ? []
      : `${total} := ${total} + ${type.literal(factor)} * ${array}[${k}];`,
  );

function limited(type: RealType, commands: string[], limits: Limits | null): string[] {
  if (!limits) return commands.map((pin, i) => `${pin} := Wanted[${i}];`);
  return [
    ...commands.flatMap((pin, i) => {
      const [low, high] = limits[i].map(type.literal);
      return [
        `TooLow[${i}] := Wanted[${i}] < ${low};`,
        `TooHigh[${i}] := Wanted[${i}] > ${high};`,
        `${pin} := LIMIT(${low}, Wanted[${i}], ${high});`,
      ];
    }),
    `Limited := ${commands.map((_, i) => `TooLow[${i}] OR TooHigh[${i}]`).join('\n        OR ')};`,
  ];
}

function integration(type: RealType, { shared }: Realization, hasLimits: boolean): string[] {
  const zero = type.literal(0);
  const [A, B] = [shared.A.toRows(), shared.B.toRows()];
  const changes = B.flatMap((row, k) => [
    `Changes[${k}] := ${zero};`,
    ...addedTerms(type, `Changes[${k}]`, row, 'Errors'),
    ...addedTerms(type, `Changes[${k}]`, A[k], 'Integral'),
  ]);
  const updates = shared.C.T.toRows().flatMap((factors, k) => {
    const update = accumulated(type, `Integral[${k}]`, `Carry[${k}]`);
    const windsUp = factors.flatMap((factor, i) => {
      if (factor === 0 || !hasLimits) return [];
      const [rising, falling] = factor > 0 ? ['TooHigh', 'TooLow'] : ['TooLow', 'TooHigh'];
      return `(${rising}[${i}] AND (Change > ${zero})) OR (${falling}[${i}] AND (Change < ${zero}))`;
    });
    const guard = `IF NOT (${windsUp.join('\n        OR ')}) THEN`;
    return [
      `Change := Changes[${k}];`,
      ...(windsUp.length > 0 ? block(guard, update, 'END_IF;') : update),
    ];
  });
  if (updates.length === 0) return [];
  const remark =
    '(* An integrator stands still while it would push a command further past its limit. *)';
  return [...changes, ...(hasLimits ? [remark] : []), ...updates];
}

/** The realization's coefficients must have been rounded to the type. */
export function functionBlock(job: ExportJob, realization: Realization, type: RealType): string[] {
  const { inputs, outputs, shared, restart } = realization;
  const [errors, commands] = [pins('ControlError', inputs), pins('Command', outputs)];
  const starts = pins('ResetCommand', outputs);
  const cascades = cascadeCode(realization.cascades, type);
  const [zero, isSingle] = [type.literal(0), type.name === 'REAL'];
  const reals = (names: string[]): string[] => names.map((name) => `${name} : ${type.name};`);
  const cleared = range(outputs).map((i) => `Wanted[${i}] := ${zero};`);
  const loading = [
    ...cleared,
    ...cascades.settle,
    ...starts.map((pin, i) => `Wanted[${i}] := ${pin} - Wanted[${i}];`),
    ...restart
      .toRows()
      .flatMap((row, k) => [
        `Integral[${k}] := ${zero};`,
        ...(isSingle ? [`Carry[${k}] := ${zero};`] : []),
        ...addedTerms(type, `Integral[${k}]`, row, 'Wanted'),
      ]),
  ];
  const variables = [
    ...cascades.variables,
    ...blankArray('Errors', type.name, inputs),
    ...blankArray('Wanted', type.name, outputs),
    ...['Integral', 'Changes', ...(isSingle ? ['Carry'] : [])].flatMap((name) =>
      blankArray(name, type.name, shared.A.rows),
    ),
    ...(job.limits ? ['TooLow', 'TooHigh'] : []).flatMap((name) =>
      blankArray(name, 'BOOL', outputs),
    ),
    ...reals(isSingle ? ['Change', 'Former'] : ['Change']),
  ];
  return [
    `FUNCTION_BLOCK ${blockName(job)}`,
    ...block(
      'VAR_INPUT',
      [
        ...reals(errors),
        '(* While TRUE, the states are loaded as if the error had stood for long, and the',
        '   integrators, if there are any, make up the reset command. *)',
        'Reset : BOOL;',
        ...reals(starts),
      ],
      'END_VAR',
    ),
    ...block(
      'VAR_OUTPUT',
      [...reals(commands), 'Limited : BOOL; (* A command is at its limit. *)'],
      'END_VAR',
    ),
    ...block('VAR', variables, 'END_VAR'),
    '',
    ...indented([
      ...errors.map((pin, j) => `Errors[${j}] := ${pin};`),
      ...block('IF Reset THEN', loading, 'END_IF;'),
      ...cleared,
      ...cascades.pass,
      ...shared.C.toRows().flatMap((row, i) => addedTerms(type, `Wanted[${i}]`, row, 'Integral')),
      ...limited(type, commands, job.limits),
      ...integration(type, realization, job.limits !== null),
    ]),
    'END_FUNCTION_BLOCK',
  ];
}
