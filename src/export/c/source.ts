// The three public functions, as ../reference.ts defines them.
import { range } from '../../base/numbers.ts';
import { sectionCount } from '../realization.ts';
import { fileText, indented } from '../script-text.ts';
import type { Dialect } from './dialect.ts';
import { accumulateCode, sectionCode } from './section-code.ts';

const error = (j: number): string => `e${j}`;
const shared = (k: number): string => `state->shared[${k}]`;

function terms(
  { literal }: Dialect,
  factors: readonly number[],
  name: (k: number) => string,
): string[] {
  return factors.flatMap((factor, k) =>
    factor === 0 ? [] : [factor === 1 ? name(k) : `${literal(factor)} * ${name(k)}`],
  );
}

const total = ({ literal }: Dialect, parts: string[]): string =>
  parts.join('\n        + ') || literal(0);

/** The paths to one command, each through the given function. */
function pathsTo(
  { held: { cascades }, literal }: Dialect,
  output: number,
  through: string,
  input: (j: number) => string,
): string[] {
  return cascades.flatMap((path, k) => {
    if (path.output !== output) return [];
    const [scaled, count] = [`${literal(path.gain)} * ${input(path.input)}`, path.sections.length];
    const first = sectionCount(cascades.slice(0, k));
    return count > 0 ? `${through}(state, ${first}, ${count}, ${scaled})` : scaled;
  });
}

function initBody({ held, literal, compensates }: Dialect): string[] {
  const cleared = (count: number, members: string[]): string[] =>
    count > 0
      ? [
          `for (k = 0; k < ${count}; ++k) {`,
          ...members.map((member) => `    ${member} = ${literal(0)};`),
          '}',
        ]
      : [];
  const pair = (name: string): string => `state->${name}[k][0] = state->${name}[k][1]`;
  const loops = [
    ...cleared(sectionCount(held.cascades), [
      pair('section'),
      ...(compensates.sections ? [pair('section_lost')] : []),
    ]),
    ...cleared(held.shared.A.rows, [
      'state->shared[k]',
      ...(compensates.shared ? ['state->shared_lost[k]'] : []),
    ]),
  ];
  return loops.length > 0 ? ['int k;', ...loops] : ['state->unused = 0;'];
}

function resetBody(dialect: Dialect): string[] {
  const { job, held, real } = dialect;
  const steady = (i: number): string =>
    total(
      dialect,
      pathsTo(dialect, i, 'settle', (j) => `error[${j}]`),
    );
  const loads = held.restart.toRows().map((row) => terms(dialect, row, (i) => `missing[${i}]`));
  return [
    `${real} missing[${held.outputs}];`,
    `${job.prefix}_init(state);`,
    ...(held.cascades.length === 0 ? ['(void)error;'] : []),
    ...range(held.outputs).map((i) => `missing[${i}] = command[${i}] - (${steady(i)});`),
    ...(loads.flat().length === 0 ? ['(void)missing;'] : []),
    ...loads.map((parts, k) => `${shared(k)} = ${total(dialect, parts)};`),
  ];
}

/** A state stands still while its step would push a command further past its limit. */
function sharedUpdate({ job, held, literal, compensates }: Dialect, k: number): string {
  const update = compensates.shared
    ? `accumulate(&${shared(k)}, &state->shared_lost[${k}], d${k});`
    : `${shared(k)} += d${k};`;
  const windUps = (job.limits ?? []).flatMap(([low, high], i) => {
    const gain = held.shared.C.get(i, k);
    const [raises, lowers] = gain > 0 ? ['>', '<'] : ['<', '>'];
    if (gain === 0) return [];
    return `(u${i} > ${literal(high)} && d${k} ${raises} 0) || (u${i} < ${literal(low)} && d${k} ${lowers} 0)`;
  });
  if (windUps.length === 0) return update;
  return `if (!(${windUps.join('\n        || ')})) {\n        ${update}\n    }`;
}

function stepBody(dialect: Dialect): string[] {
  const { job, held, real, literal } = dialect;
  const [A, B, C] = [held.shared.A, held.shared.B, held.shared.C].map((M) => M.toRows());
  const usedInputs = range(held.inputs).filter(
    (j) => held.cascades.some(({ input }) => input === j) || B.some((row) => row[j] !== 0),
  );
  const constant = (name: string, parts: string[]): string =>
    `const ${real} ${name} = ${total(dialect, parts)};`;
  const limited = (i: number): string => {
    const [low, high] = job.limits?.[i].map(literal) ?? [];
    return job.limits ? `u${i} > ${high} ? ${high} : u${i} < ${low} ? ${low} : u${i}` : `u${i}`;
  };
  return [
    ...usedInputs.map((j) => constant(error(j), [`error[${j}]`])),
    ...C.map((row, i) =>
      constant(`u${i}`, [...pathsTo(dialect, i, 'cascade', error), ...terms(dialect, row, shared)]),
    ),
    ...B.map((row, k) =>
      constant(`d${k}`, [...terms(dialect, row, error), ...terms(dialect, A[k], shared)]),
    ),
    ...(usedInputs.length === 0 ? ['(void)error;'] : []),
    ...(sectionCount(held.cascades) + B.length === 0 ? ['(void)state;'] : []),
    ...C.map((_, i) => `command[${i}] = ${limited(i)};`),
    ...B.map((_, k) => sharedUpdate(dialect, k)),
  ];
}

export function source(dialect: Dialect, about: string): string {
  const { job, held, real, compensates } = dialect;
  const { prefix } = job;
  const body = (statements: string[]): string[] => ['{', ...indented(statements), '}'];
  return fileText(
    about,
    '#include "controller.h"',
    '',
    compensates.sections || compensates.shared ? accumulateCode(dialect) : [],
    sectionCount(held.cascades) > 0 ? sectionCode(dialect) : [],
    `void ${prefix}_init(${prefix}_state *state)`,
    body(initBody(dialect)),
    '',
    `void ${prefix}_reset(${prefix}_state *state, const ${real} *error,`,
    `    const ${real} *command)`,
    body(resetBody(dialect)),
    '',
    `void ${prefix}_step(${prefix}_state *state, const ${real} *error,`,
    `    ${real} *command)`,
    body(stepBody(dialect)),
  );
}
