// The controller as a C99 header and source, without allocation or mutable globals.
import { InputError } from '../base/errors.ts';
import { counted, figure, range, sum } from '../base/numbers.ts';
import type { DiscreteSystem } from '../lti/state-space.ts';
import { blockComment, cLiteral } from './c-text.ts';
import { requireSameResponse } from './section-check.ts';
import { toSections, type Cascade, type SectionedController } from './sections.ts';

export interface ExportedFile {
  readonly name: string;
  readonly text: string;
}

const sectionCount = (cascades: readonly Cascade[]): number =>
  sum(cascades.map(({ sections }) => sections.length));

const lines = (...parts: (string | string[])[]): string => `${parts.flat().join('\n')}\n`;

function header(controller: SectionedController, notes: readonly string[]): string {
  const { Ts, inputs, outputs, cascades } = controller;
  const [sections, shared] = [sectionCount(cascades), controller.shared.B.rows];
  const members = [
    ...(sections > 0 ? [`controller_real section[${sections}][2];`] : []),
    ...(shared > 0
      ? [`controller_real shared[${shared}]; /* Integrators, common to all paths. */`]
      : []),
  ];
  const about = [
    `Sample time: ${Ts} s (${figure(1 / Ts, 10)} Hz). The coefficients hold for this rate only.`,
    'Sign convention: command = K * error, with error = reference - measurement.',
    `${counted(inputs, 'error')} in, ${counted(outputs, 'command')} out, in the units of the plant. The command is not limited.`,
  ];
  return lines(
    blockComment([['A discrete controller, written by Loopwright.'], about, notes]),
    `#ifndef CONTROLLER_H
#define CONTROLLER_H

#ifdef __cplusplus
extern "C" {
#endif

#define CONTROLLER_INPUTS ${inputs}
#define CONTROLLER_OUTPUTS ${outputs}
#define CONTROLLER_SAMPLE_TIME ${cLiteral(Ts)}

typedef double controller_real;

typedef struct controller_state {`,
    (members.length > 0 ? members : ['char unused; /* A static gain has no state. */']).map(
      (member) => `    ${member}`,
    ),
    `} controller_state;

/* Puts the controller at rest. Call it before the first step. */
void controller_init(controller_state *state);

/*
 * Takes one sample: reads CONTROLLER_INPUTS errors and writes CONTROLLER_OUTPUTS commands.
 * The two arrays may be the same.
 */
void controller_step(controller_state *state, const controller_real *error,
                     controller_real *command);

#ifdef __cplusplus
}
#endif

#endif`,
  );
}

function sectionCode(cascades: readonly Cascade[]): string {
  const rows = cascades.flatMap(({ input, output, sections }) => [
    ...(sections.length > 0 ? [`    /* error[${input}] to command[${output}] */`] : []),
    ...sections.map(
      ({ origin, b0, b1, b2, a1, a2 }) =>
        `    {${[origin, b0, b1, b2, a1, a2].map(cLiteral).join(', ')}},`,
    ),
  ]);
  return lines(
    `/*
 * (b0 + b1/q + b2/q^2) / (1 + a1/q + a2/q^2) with q = z - origin. Origin 0 is the usual biquad;
 * origin 1 is the delta form, which stays accurate for poles and zeros close to z = 1.
 */
typedef struct {
    controller_real origin, b0, b1, b2, a1, a2;
} controller_section;

static const controller_section sections[${sectionCount(cascades)}] = {`,
    rows,
    `};

/* Passes x through count sections, in transposed direct form II. */
static controller_real cascade(controller_state *state, int first, int count, controller_real x)
{
    int k;
    for (k = first; k < first + count; ++k) {
        const controller_section *c = &sections[k];
        controller_real *s = state->section[k];
        const controller_real y = c->b0 * x + s[0];
        s[0] = c->origin * s[0] + (c->b1 * x - c->a1 * y + s[1]);
        s[1] = c->origin * s[1] + (c->b2 * x - c->a2 * y);
        x = y;
    }
    return x;
}`,
  );
}

function initBody({ cascades, shared }: SectionedController): string[] {
  const forEach = (count: number, statement: string): string[] =>
    count > 0 ? [`for (k = 0; k < ${count}; ++k) {`, `    ${statement}`, '}'] : [];
  const loops = [
    ...forEach(sectionCount(cascades), 'state->section[k][0] = state->section[k][1] = 0.0;'),
    ...forEach(shared.B.rows, 'state->shared[k] = 0.0;'),
  ];
  return loops.length > 0 ? ['int k;', ...loops] : ['state->unused = 0;'];
}

function stepBody({ inputs, outputs, cascades, shared }: SectionedController): string[] {
  const terms = (factors: number[], name: (k: number) => string): string[] =>
    factors.flatMap((factor, k) => (factor === 0 ? [] : [`${cLiteral(factor)} * ${name(k)}`]));
  const total = (parts: string[]): string => parts.join('\n        + ') || '0.0';
  const [error, state] = [(k: number) => `e${k}`, (k: number) => `state->shared[${k}]`];
  const [A, B, C] = [shared.A, shared.B, shared.C].map((a) => a.toRows());
  const paths = cascades.map(({ input, gain, sections }, k) => {
    const scaled = `${cLiteral(gain)} * ${error(input)}`;
    const first = sectionCount(cascades.slice(0, k));
    return sections.length > 0 ? `cascade(state, ${first}, ${sections.length}, ${scaled})` : scaled;
  });
  const commands = range(outputs).map((i) => {
    const own = paths.filter((_, k) => cascades[k].output === i);
    return `command[${i}] = ${total([...own, ...terms(C[i], state)])};`;
  });
  const increments = B.map(
    (row, k) =>
      `const controller_real d${k} = ${total([...terms(row, error), ...terms(A[k], state)])};`,
  );
  const usedInputs = range(inputs).filter(
    (j) => cascades.some(({ input }) => input === j) || B.some((row) => row[j] !== 0),
  );
  return [
    ...usedInputs.map((j) => `const controller_real ${error(j)} = error[${j}];`),
    ...(usedInputs.length === 0 ? ['(void)error;'] : []),
    ...(sectionCount(cascades) + B.length === 0 ? ['(void)state;'] : []),
    ...increments,
    ...commands,
    ...B.map((_, k) => `${state(k)} += d${k};`),
  ];
}

function source(controller: SectionedController): string {
  const body = (statements: string[]): string[] => ['{', ...statements.map((s) => `    ${s}`), '}'];
  return lines(
    '/* Written by Loopwright. The sample time and sign convention are in controller.h. */',
    '#include "controller.h"',
    '',
    sectionCount(controller.cascades) > 0 ? sectionCode(controller.cascades) : [],
    'void controller_init(controller_state *state)',
    body(initBody(controller)),
    '',
    'void controller_step(controller_state *state, const controller_real *error,',
    '                     controller_real *command)',
    body(stepBody(controller)),
  );
}

/**
 * Writes `controller.h` and `controller.c`. Every coefficient reads back as the same double, and the
 * sections' response is first compared with the controller's: a difference is a `NumericalError`.
 * Notes may be any text; they go into the header's comment.
 */
export function exportC(
  controller: DiscreteSystem,
  { notes = [] }: { notes?: readonly string[] } = {},
): ExportedFile[] {
  const { A, B, C, D, Ts } = controller;
  if (!(Ts > 0 && Ts < Infinity)) {
    throw new InputError('The controller has no sample time: discretize it before exporting.');
  }
  if (D.data.length === 0 || ![A, B, C, D].every((matrix) => matrix.isFinite())) {
    throw new InputError(
      'The controller cannot be exported: give it an input, an output and finite entries.',
    );
  }
  const sectioned = toSections(controller);
  requireSameResponse(sectioned, controller);
  return [
    { name: 'controller.h', text: header(sectioned, notes) },
    { name: 'controller.c', text: source(sectioned) },
  ];
}
