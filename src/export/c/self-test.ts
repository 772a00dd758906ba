import { selfTestTolerance, testVectors } from '../test-vectors.ts';
import { braced, fileText } from '../script-text.ts';
import type { Dialect } from './dialect.ts';

/** The expected commands are those of the exact coefficients, so the test covers their rounding too. */
export function selfTest({ job, exact, real, literal }: Dialect, about: string): string {
  const [prefix, MACRO] = [job.prefix, job.prefix.toUpperCase()];
  const { errors, commands, peaks } = testVectors(job, exact);
  const list = (values: readonly number[]): string => braced(values.map(literal));
  return fileText(
    about,
    `/* To run it on its own: cc -DSELF_TEST_MAIN controller.c controller_self_test.c && ./a.out */
#include "controller.h"

static const ${real} tolerance[${MACRO}_OUTPUTS] = ${list(peaks.map((peak) => peak * selfTestTolerance[job.precision]))};

/* From rest. */
static const struct {
    ${real} error[${MACRO}_INPUTS], command[${MACRO}_OUTPUTS];
} vectors[${errors.length}] = {`,
    errors.map((error, k) => `    {${list(error)}, ${list(commands[k])}},`),
    `};

/* Returns 0, or the number of the first sample that is off. */
int ${prefix}_self_test(void)
{
    ${prefix}_state state;
    ${real} command[${MACRO}_OUTPUTS];
    int k, i;
    ${prefix}_init(&state);
    for (k = 0; k < ${errors.length}; ++k) {
        ${prefix}_step(&state, vectors[k].error, command);
        for (i = 0; i < ${MACRO}_OUTPUTS; ++i) {
            const ${real} gap = command[i] - vectors[k].command[i];
            if (!(gap <= tolerance[i] && -gap <= tolerance[i])) return k + 1;
        }
    }
    return 0;
}

#ifdef SELF_TEST_MAIN
int main(void)
{
    return ${prefix}_self_test() != 0;
}
#endif`,
  );
}
