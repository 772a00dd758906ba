import { aboutController } from '../about.ts';
import { blockComment, cLiteral } from '../c-text.ts';
import { sectionCount } from '../realization.ts';
import { fileText, indented } from '../script-text.ts';
import type { Dialect } from './dialect.ts';

function stateMembers({ held, real, compensates }: Dialect): string[] {
  const [sections, shared] = [sectionCount(held.cascades), held.shared.A.rows];
  const members = [
    sections > 0 && `${real} section[${sections}][2];`,
    shared > 0 && `${real} shared[${shared}]; /* Integrators, common to all paths. */`,
    compensates.sections && `${real} section_lost[${sections}][2];`,
    compensates.shared && `${real} shared_lost[${shared}];`,
  ].filter((member) => member !== false);
  return members.length > 0 ? members : ['char unused; /* A static gain has no state. */'];
}

export function header(dialect: Dialect, arithmetic: string): string {
  const { job, held, real, operations, compensates } = dialect;
  const [prefix, MACRO] = [job.prefix, job.prefix.toUpperCase()];
  const caution =
    compensates.sections || compensates.shared
      ? ['Do not compile with -ffast-math or the like: it removes the compensation of rounding.']
      : [];
  const command =
    held.restart.maxAbs() > 0
      ? 'With that same error, the next step gives this command.'
      : 'This controller has no integrator, so it cannot take over the command.';
  return fileText(
    blockComment([...aboutController(job, { arithmetic, operations }), caution]),
    `#ifndef ${MACRO}_H
#define ${MACRO}_H

#ifdef __cplusplus
extern "C" {
#endif

#define ${MACRO}_INPUTS ${held.inputs}
#define ${MACRO}_OUTPUTS ${held.outputs}
#define ${MACRO}_SAMPLE_TIME ${cLiteral(held.Ts)}

typedef ${job.precision} ${real};

typedef struct ${prefix}_state {`,
    indented(stateMembers(dialect)),
    `} ${prefix}_state;

/* Puts the controller at rest. Call it, or ${prefix}_reset, before the first step. */
void ${prefix}_init(${prefix}_state *state);

/*
 * For a bumpless start: settles the filters on the present error, and loads the integrators.
 * ${command}
 */
void ${prefix}_reset(${prefix}_state *state, const ${real} *error,
    const ${real} *command);

/*
 * Takes one sample: reads ${MACRO}_INPUTS errors and writes ${MACRO}_OUTPUTS commands.
 * The two arrays may be the same.
 */
void ${prefix}_step(${prefix}_state *state, const ${real} *error,
    ${real} *command);

/* In controller_self_test.c. Returns 0 where the commands are the expected ones. */
int ${prefix}_self_test(void);

#ifdef __cplusplus
}
#endif

#endif`,
  );
}
