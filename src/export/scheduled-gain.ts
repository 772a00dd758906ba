// A gain that is polynomial in scheduling parameters, as C.
import { range } from '../base/numbers.ts';
import type { Parameter, PolynomialJson } from '../certify/checker/certificate.ts';
import { blockComment, cLiteral } from './c-text.ts';
import { braced } from './script-text.ts';

export interface ScheduledGain {
  /** Only those that the gain depends on. */
  readonly parameters: readonly Parameter[];
  /** In those parameters, scaled to [−1, 1]. */
  readonly terms: PolynomialJson;
  readonly notes: readonly string[];
}

export const GAIN_FILES = ['gain.h', 'gain.c'] as const;

const header = ({
  parameters,
  terms: [{ value }],
  notes,
}: ScheduledGain): string => `${blockComment([
  ['The control law u = K(parameters) * y. Mind the sign: it is not negated here.'],
  parameters.length > 0
    ? [
        ...parameters.map(
          ({ name, low, high }, k) => `parameters[${k}] is ${name}, from ${low} to ${high}.`,
        ),
        'A parameter outside its range is held at the nearest end, and NaN at the lower one.',
      ]
    : ['The gain is constant, so parameters is not read and may be null.'],
  notes,
])}
#ifndef GAIN_H
#define GAIN_H

#ifdef __cplusplus
extern "C" {
#endif

#define GAIN_PARAMETERS ${parameters.length}
#define GAIN_MEASUREMENTS ${value[0].length}
#define GAIN_COMMANDS ${value.length}

typedef double gain_real;

void gain_step(const gain_real *parameters, const gain_real *y, gain_real *u);

#ifdef __cplusplus
}
#endif

#endif
`;

function source({ parameters, terms }: ScheduledGain): string {
  const scaled = parameters.map(
    ({ low, high }, k) =>
      `    const gain_real x${k} = held((parameters[${k}] - (${cLiteral((low + high) / 2)})) / ${cLiteral((high - low) / 2)});\n`,
  );
  const monomials = terms.map(
    ({ powers }) =>
      powers.flatMap((power, k) => range(power).map(() => `x${k}`)).join(' * ') || '1.0',
  );
  const held = `static gain_real held(gain_real x)
{
    return x > 1.0 ? 1.0 : x > -1.0 ? x : -1.0;
}

`;
  return `#include "gain.h"

#define TERMS ${terms.length}

static const gain_real coefficients[TERMS][GAIN_COMMANDS][GAIN_MEASUREMENTS] = {
${terms.map(({ value }) => `    ${braced(value.map((row) => braced(row.map(cLiteral))))},`).join('\n')}
};

${parameters.length > 0 ? held : ''}void gain_step(const gain_real *parameters, const gain_real *y, gain_real *u)
{
${scaled.join('')}    const gain_real monomials[TERMS] = ${braced(monomials)};
    gain_real command[GAIN_COMMANDS] = {0.0};
    int i, j, term;
${parameters.length > 0 ? '' : '    (void)parameters;\n'}
    for (term = 0; term < TERMS; term++)
        for (i = 0; i < GAIN_COMMANDS; i++)
            for (j = 0; j < GAIN_MEASUREMENTS; j++)
                command[i] += monomials[term] * coefficients[term][i][j] * y[j];
    /* Only now, so that u may be the array y. */
    for (i = 0; i < GAIN_COMMANDS; i++)
        u[i] = command[i];
}
`;
}

export const exportScheduledGain = (gain: ScheduledGain): { name: string; text: string }[] =>
  [header(gain), source(gain)].map((text, k) => ({ name: GAIN_FILES[k], text }));
