// The table of sections, and the static functions that run it.
import { sectionCount, steadyGain } from '../realization.ts';
import { fileText } from '../script-text.ts';
import type { Dialect } from './dialect.ts';

export const accumulateCode = ({ real }: Dialect): string =>
  fileText(`/* Adds a step that may be far smaller than the sum, and keeps what rounding takes off. */
static void accumulate(${real} *sum, ${real} *lost, ${real} step)
{
    const ${real} whole = step + *lost;
    const ${real} next = *sum + whole;
    *lost = whole - (next - *sum);
    *sum = next;
}`);

const PLAIN_UPDATE = `s[0] = c->is_delta ? s[0] + first_step : first_step;
        s[1] = c->is_delta ? s[1] + second_step : second_step;`;

const COMPENSATED_UPDATE = `if (c->is_delta) {
            accumulate(&s[0], &state->section_lost[k][0], first_step);
            accumulate(&s[1], &state->section_lost[k][1], second_step);
        } else {
            s[0] = first_step;
            s[1] = second_step;
        }`;

export function sectionCode({ job, held, real, literal, compensates }: Dialect): string {
  const rows = held.cascades.flatMap(({ input, output, sections }) => [
    ...(sections.length > 0 ? [`    /* error[${input}] to command[${output}] */`] : []),
    ...sections.map((section) => {
      const { origin, b0, b1, b2, a1, a2 } = section;
      return `    {${origin}, ${[b0, b1, b2, a1, a2, steadyGain(section)].map(literal).join(', ')}},`;
    }),
  ]);
  const parameters = `${job.prefix}_state *state, int first, int count, ${real} x`;
  return fileText(
    `/*
 * (b0 + b1/q + b2/q^2) / (1 + a1/q + a2/q^2). The usual biquad has q = z. The delta form has
 * q = z - 1, and stays accurate for poles and zeros close to z = 1.
 */
typedef struct {
    int is_delta;
    ${real} b0, b1, b2, a1, a2, steady_gain;
} section;

static const section sections[${sectionCount(held.cascades)}] = {`,
    rows,
    `};

/* Passes x through count sections, in transposed direct form II. */
static ${real} cascade(${parameters})
{
    int k;
    for (k = first; k < first + count; ++k) {
        const section *c = &sections[k];
        ${real} *s = state->section[k];
        const ${real} y = c->b0 * x + s[0];
        const ${real} first_step = c->b1 * x - c->a1 * y + s[1];
        const ${real} second_step = c->b2 * x - c->a2 * y;
        ${compensates.sections ? COMPENSATED_UPDATE : PLAIN_UPDATE}
        x = y;
    }
    return x;
}

/* Gives those sections the states that a constant x would leave. */
static ${real} settle(${parameters})
{
    int k;
    for (k = first; k < first + count; ++k) {
        const section *c = &sections[k];
        const ${real} y = c->steady_gain * x;
        state->section[k][0] = y - c->b0 * x;
        state->section[k][1] = c->is_delta ? c->a1 * y - c->b1 * x : c->b2 * x - c->a2 * y;
        x = y;
    }
    return x;
}`,
  );
}
