// A program that runs the test vectors through the function block, one sample per cycle.
import { indented } from '../script-text.ts';
import type { ExportJob } from '../target.ts';
import { selfTestTolerance, type TestVectors } from '../test-vectors.ts';
import { block, filledArray, pins, type RealType } from './dialect.ts';
import { blockName } from './function-block.ts';

export function selfTestProgram(
  job: ExportJob,
  { errors, commands, peaks }: TestVectors,
  type: RealType,
): string[] {
  const [inputs, outputs] = [
    pins('ControlError', job.errors.length),
    pins('Command', peaks.length),
  ];
  const columns = (names: string[], rows: number[][]): string[] =>
    names.flatMap((pin, k) =>
      filledArray(
        `Test${pin}`,
        type.name,
        rows.map((row) => type.literal(row[k])),
      ),
    );
  const comparisons = outputs.flatMap((pin, i) => {
    const tolerance = type.literal(selfTestTolerance[job.precision] * peaks[i]);
    // Written so that a command that is not a number fails too.
    const isOff = `NOT (ABS(Tested.${pin} - Test${pin}[Sample]) <= ${tolerance})`;
    return block(`IF ${isOff} THEN`, ['Misses := Misses + 1;'], 'END_IF;');
  });
  const sample = [
    `Tested(${inputs.map((pin) => `${pin} := Test${pin}[Sample]`).join(',\n            ')});`,
    ...comparisons,
    'Sample := Sample + 1;',
    `Done := Sample = ${errors.length};`,
    'Passed := Done AND (Misses = 0);',
  ];
  return [
    `(* Run it in any task: after ${errors.length} cycles Done is TRUE, and Passed must be. It drives no output. *)`,
    `PROGRAM ${job.prefix}_self_test`,
    ...block('VAR_OUTPUT', ['Done : BOOL;', 'Passed : BOOL;'], 'END_VAR'),
    ...block(
      'VAR',
      [
        `Tested : ${blockName(job)};`,
        'Sample : INT;',
        'Misses : INT;',
        ...columns(inputs, errors),
        ...columns(outputs, commands),
      ],
      'END_VAR',
    ),
    '',
    ...indented(block('IF NOT Done THEN', sample, 'END_IF;')),
    'END_PROGRAM',
  ];
}
