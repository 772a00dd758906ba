// The tables and the function bodies around CMSIS-DSP's transposed direct form II.
import { clamp, range, sum } from '../../base/numbers.ts';
import type { CModule } from '../c-module.ts';
import { sectionCount, steadyGain } from '../realization.ts';
import { indented } from '../script-text.ts';
import type { Cascade } from '../sections.ts';
import { floatLiteral } from '../single-precision.ts';
import type { Limits } from '../target.ts';
import type { Stages } from './stages.ts';

const LIBRARY = 'arm_biquad_cascade_df2T';
const LARGEST_FLOAT = 3.4028234e38;

/** A limit may lie beyond every float. */
export const literal = (value: number): string =>
  floatLiteral(clamp(value, -LARGEST_FLOAT, LARGEST_FLOAT));

const terms = (row: readonly number[], value: (k: number) => string): string[] =>
  row.flatMap((by, k) => (by === 0 ? [] : [by === 1 ? value(k) : `${literal(by)} * ${value(k)}`]));
const added = (parts: readonly string[]): string => parts.join('\n        + ') || '0.0f';
const error = (j: number): string => `error[${j}]`;
const shared = (k: number): string => `state->shared[${k}]`;

/** The cascades that the library runs. The others are plain gains. */
const filtersOf = ({ cascades }: Stages): Cascade[] =>
  cascades.filter(({ sections }) => sections.length > 0);

function filterDefinitions(filters: readonly Cascade[]): string[] {
  const rows = filters.flatMap(({ input, output, sections }) => [
    `/* error[${input}] to command[${output}] */`,
    ...sections.map(
      ({ b0, b1, b2, a1, a2 }) => `${[b0, b1, b2, -a1, -a2].map(literal).join(', ')},`,
    ),
  ]);
  return [
    `#if defined(ARM_MATH_NEON)
#error "With Neon the library takes its coefficients in another layout: use controller.c instead."
#endif`,
    `/*
 * b0, b1, b2, -a1, -a2 for each stage (b0 + b1/z + b2/z^2) / (1 + a1/z + a2/z^2): the library adds
 * its feedback terms, so their signs are changed here already.
 */
static const float32_t coefficients[5 * ${sectionCount(filters)}] = {
${indented(rows).join('\n')}
};`,
    `static float32_t filtered(${LIBRARY}_instance_f32 *filter, float32_t x)
{
    float32_t y;
    ${LIBRARY}_f32(filter, &x, &y, 1);
    return y;
}`,
  ];
}

function initBody(stages: Stages): string[] {
  const filters = filtersOf(stages);
  return [
    ...(filters.length > 0
      ? ['/* Older versions of the library do not declare the table const. */']
      : []),
    ...filters.map(({ sections }, k) => {
      const first = sectionCount(filters.slice(0, k));
      return `${LIBRARY}_init_f32(&state->filter[${k}], ${sections.length},
        (float32_t *)&coefficients[${5 * first}], &state->delay[${2 * first}]);`;
    }),
    ...range(stages.shared.A.rows).map((k) => `${shared(k)} = state->lost[${k}] = 0.0f;`),
  ];
}

/** Under a standing error the output ramps, and is to arrive at the command. */
function integratingReset({ cascades }: Stages): string[] {
  const [{ b0, b1, b2, a2 }] = cascades[0].sections;
  const slope = (b0 + b1 + b2) / (1 - a2);
  return [
    [-b0, 1],
    [b2 + a2 * slope, -a2],
  ].map(
    (row, k) => `state->delay[${k}] = ${added(terms(row, (j) => [error(0), 'command[0]'][j]))};`,
  );
}

function resetBody(stages: Stages): string[] {
  if (stages.isIntegrating) return integratingReset(stages);
  const delays: string[] = [];
  const missing = range(stages.outputs).map((i) => [`command[${i}]`]);
  for (const { input, output, gain, sections } of stages.cascades) {
    const steady = sections.reduce((x, section) => {
      const y = steadyGain(section) * x;
      for (const state of [y - section.b0 * x, section.b2 * x - section.a2 * y])
        delays.push(added(terms([state], () => error(input))));
      return y;
    }, gain);
    missing[output].push(...terms([-steady], () => error(input)));
  }
  return [
    ...delays.map((value, k) => `state->delay[${k}] = ${value};`),
    ...stages.restart
      .toRows()
      .map((row, k) => `${shared(k)} = ${added(terms(row, (i) => `(${added(missing[i])})`))};`),
  ];
}

function stepBody(stages: Stages, limits: Limits | null): string[] {
  const filters = filtersOf(stages);
  const [A, B, C] = [stages.shared.A, stages.shared.B, stages.shared.C].map((M) => M.toRows());
  const path = (cascade: Cascade): string[] =>
    terms([cascade.gain], () =>
      filters.includes(cascade)
        ? `filtered(&state->filter[${filters.indexOf(cascade)}], ${error(cascade.input)})`
        : error(cascade.input),
    );
  const wanted = C.map((row, i) => [
    ...stages.cascades.filter(({ output }) => output === i).flatMap(path),
    ...terms(row, shared),
  ]);
  const commands = wanted.map((_, i) => {
    if (!limits) return `u${i}`;
    const [low, high] = limits[i].map(literal);
    return `u${i} < ${low} ? ${low} : u${i} > ${high} ? ${high} : u${i}`;
  });
  const updates = A.flatMap((_, k) => {
    const pushes = (limits ?? []).flatMap((limit, i) => {
      const [low, high] = limit.map(literal);
      const raises = `d${k} ${C[i][k] > 0 ? '>' : '<'} 0.0f`;
      return C[i][k] === 0 ? [] : [`(${raises} ? u${i} <= ${high} : u${i} >= ${low})`];
    });
    const update = `accumulate(&${shared(k)}, &state->lost[${k}], d${k});`;
    return pushes.length > 0 ? [`if (${pushes.join(' && ')})`, `    ${update}`] : [update];
  });
  return [
    ...wanted.map((parts, i) => `const float32_t u${i} = ${added(parts)};`),
    ...A.map(
      (row, k) =>
        `const float32_t d${k} = ${added([...terms(B[k], error), ...terms(row, shared)])};`,
    ),
    ...commands.map((value, i) => `command[${i}] = ${value};`),
    ...(limits && A.length > 0
      ? ['/* A state stands still while it would push a command further past its limit. */']
      : []),
    ...updates,
  ];
}

const ACCUMULATE = `/* Carries what rounding takes off each sum, so that the smallest error still integrates. */
static void accumulate(float32_t *total, float32_t *lost, float32_t change)
{
    const float32_t before = *total, owed = change + *lost;
    const volatile float32_t after = before + owed;
    const volatile float32_t taken = after - before;
    *total = after;
    *lost = owed - taken;
}`;

export function cmsisCode(
  stages: Stages,
  name: string,
  limits: Limits | null,
): Pick<CModule, 'members' | 'definitions' | 'bodies'> {
  const [filters, states] = [filtersOf(stages), stages.shared.A.rows];
  const delays = sum(filters.map(({ sections }) => 2 * sections.length));
  const [members, definitions]: string[][] = [[], []];
  if (filters.length > 0) {
    members.push(
      `${LIBRARY}_instance_f32 filter[${filters.length}];`,
      `float32_t delay[${delays}];`,
    );
    definitions.push(...filterDefinitions(filters));
  }
  if (states > 0) {
    members.push(`float32_t shared[${states}], lost[${states}]; /* Integrators. */`);
    definitions.push(ACCUMULATE);
  }
  const reset = [`${name}_init(state);`, ...resetBody(stages)];
  return {
    ...{ members, definitions },
    bodies: { init: initBody(stages), reset, step: stepBody(stages, limits) },
  };
}
