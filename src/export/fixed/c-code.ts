// The tables and the function bodies of a fixed-point controller.
import { range, sum } from '../../base/numbers.ts';
import type { CModule } from '../c-module.ts';
import { sectionCount } from '../realization.ts';
import { braced, indented } from '../script-text.ts';
import type { Operations } from '../target.ts';
import { sectionArithmetic, sumArithmetic, upperHalf } from './c-arithmetic.ts';
import type { Factor, FixedProgram } from './program.ts';

const factor = ({ mantissa, shift }: Factor): string => braced([mantissa, shift]);

const forEach = (index: string, count: number, body: readonly string[]): string[] =>
  count > 0
    ? [`for (int ${index} = 0; ${index} < ${count}; ++${index}) {`, ...indented(body), '}']
    : [];

/** Statements that add a row of products to `total`. */
const products = (total: string, row: readonly Factor[], value: (k: number) => string): string[] =>
  row.flatMap((by, k) =>
    by.mantissa === 0
      ? []
      : [`${total} = add_product(${total}, (factor)${factor(by)}, ${value(k)});`],
  );

function sectionTable({ paths }: FixedProgram): string {
  const rows = paths.flatMap(({ input, output, sections }) => [
    ...(sections.length > 0 ? [`/* error[${input}] to command[${output}] */`] : []),
    ...sections.map(
      ({ origin, shift, b0, b1, b2, a1, a2, steady }) =>
        `${braced([origin, shift, b0, b1, b2, a1, a2, factor(steady)])},`,
    ),
  ]);
  return [
    `static const section sections[${sectionCount(paths)}] = {`,
    ...indented(rows),
    '};',
  ].join('\n');
}

const cascade = (name: string, kind: string): string =>
  `static word ${kind}(${name}_state *state, int first, int count, word x)
{
    for (int k = first; k < first + count; ++k) {
        x = section_${kind}(&sections[k], state->section[k], x);
    }
    return x;
}`;

function pathSums({ paths, commands }: FixedProgram, kind: string): string[] {
  return [
    `int64_t total[${commands.length}] = {0};`,
    ...paths.flatMap(({ input, output, gain, sections }, k) =>
      products(`total[${output}]`, [gain], () =>
        sections.length > 0
          ? `${kind}(state, ${sectionCount(paths.slice(0, k))}, ${sections.length}, error[${input}])`
          : `error[${input}]`,
      ),
    ),
  ];
}

function stepBody(program: FixedProgram): string[] {
  const { A, B, C, commands } = program;
  const seen = (k: number): string => `upper_half(state->shared[${k}])`;
  const updates = A.map((_, k) => {
    const pushes = C.flatMap((row, i) =>
      row[k].mantissa === 0
        ? []
        : [`excess[${i}] * sign(change[${k}]) ${row[k].mantissa > 0 ? '<=' : '>='} 0`],
    );
    const update = `state->shared[${k}] = add64(state->shared[${k}], change[${k}]);`;
    return pushes.length > 0 ? [`if (${pushes.join(' && ')})`, `    ${update}`] : [update];
  });
  return [
    ...(A.length > 0 ? [`int64_t change[${A.length}] = {0};`] : []),
    `int excess[${commands.length}];`,
    ...pathSums(program, 'step'),
    ...C.flatMap((row, i) => products(`total[${i}]`, row, seen)),
    ...A.flatMap((row, k) => [
      ...products(`change[${k}]`, B[k], (j) => `error[${j}]`),
      ...products(`change[${k}]`, row, seen),
    ]),
    ...commands.map(
      ({ shift, low, high }, i) =>
        `command[${i}] = limited(shift64(total[${i}], ${shift}), ${low}, ${high}, &excess[${i}]);`,
    ),
    ...(A.length > 0
      ? ['/* A state stands still while it would push a command further past its limit. */']
      : []),
    ...updates.flat(),
  ];
}

function resetBody(program: FixedProgram): string[] {
  const { commands, restart } = program;
  const missing = commands.map(
    ({ shift }, i) => `total[${i}] = add64(shift64(command[${i}], ${-shift}), -total[${i}]);`,
  );
  return [
    ...pathSums(program, 'settle'),
    ...(restart.length > 0
      ? ['/* What the integrators must add. */', ...missing]
      : ['(void)total;']),
    ...restart.flatMap((row, k) => [
      `state->shared[${k}] = 0;`,
      ...products(`state->shared[${k}]`, row, (i) => `upper_half(total[${i}])`),
    ]),
  ];
}

const LIMITED = `static word limited(int64_t wanted, word low, word high, int *excess)
{
    *excess = (wanted > high) - (wanted < low);
    return *excess > 0 ? high : *excess < 0 ? low : (word)wanted;
}`;
const SIGN = 'static int sign(int64_t value) { return (value > 0) - (value < 0); }';

export function fixedCode(
  program: FixedProgram,
  name: string,
): Pick<CModule, 'members' | 'definitions' | 'bodies'> {
  const { wordLength, paths, A } = program;
  const sections = sectionCount(paths);
  const init = [
    ...forEach('k', sections, ['state->section[k][0] = state->section[k][1] = 0;']),
    ...range(A.length).map((k) => `state->shared[${k}] = 0;`),
  ];
  const bodies = { init, reset: resetBody(program), step: stepBody(program) };
  // A compiler warns of a function that is not called.
  const calls = (callee: string): boolean =>
    [...bodies.reset, ...bodies.step].some((line) => line.includes(`${callee}(`));
  if (!calls('add_product')) init.push('(void)add_product;');
  return {
    members: [
      ...(sections > 0 ? [`int${2 * wordLength}_t section[${sections}][2];`] : []),
      ...(A.length > 0 ? [`int64_t shared[${A.length}]; /* Integrators. */`] : []),
    ],
    definitions: [
      sumArithmetic(wordLength),
      LIMITED,
      ...(calls('upper_half') ? [upperHalf] : []),
      ...(calls('sign') ? [SIGN] : []),
      ...(sections > 0
        ? [
            sectionArithmetic(wordLength),
            sectionTable(program),
            ...['step', 'settle'].map((kind) => cascade(name, kind)),
          ]
        : []),
    ],
    bodies,
  };
}

/** Shifts and comparisons are not counted. */
export function fixedOperations({ paths, A, B, C }: FixedProgram): Operations {
  const factors = paths.length + [A, B, C].flat(2).filter(({ mantissa }) => mantissa !== 0).length;
  const sections = paths.flatMap((path) => path.sections);
  return {
    multiplications: factors + 7 * sections.length,
    additions: factors + A.length + sum(sections.map(({ origin }) => 7 + 2 * origin)),
  };
}
