// The frame of a C target that stands beside the plain one: its header, three functions and self-test.
import { aboutController } from './about.ts';
import { blockComment, cLiteral } from './c-text.ts';
import { braced, indented } from './script-text.ts';
import type { ExportedFile, ExportJob, Implementation } from './target.ts';

/** The parts are C. Every public name is the job's prefix, then `suffix`. */
export interface CModule extends Omit<Implementation, 'rounded'> {
  readonly suffix: string;
  /** Further lines for the header's comment. */
  readonly remarks: readonly string[];
  readonly includes: readonly string[];
  readonly macros: readonly (readonly [name: string, value: string])[];
  /** Of errors and commands. */
  readonly type: string;
  readonly members: readonly string[];
  readonly takesOverCommand: boolean;
  /** What precedes the three functions. */
  readonly definitions: readonly string[];
  readonly bodies: Readonly<Record<'init' | 'reset' | 'step', readonly string[]>>;
  /** Rows of errors and their commands, from rest. */
  readonly vectors: readonly (readonly [errors: string[], commands: string[]])[];
  /** Before this sample the self-test resets to the errors and commands of the one before. */
  readonly resetAt?: number;
  /** For each command. Without it the commands must be equal. */
  readonly tolerances?: readonly string[];
}

export const moduleFileNames = (suffix: string): string[] =>
  ['.h', '.c', '_self_test.c'].map((ending) => `controller_${suffix}${ending}`);

const nameOf = (job: ExportJob, { suffix }: CModule): string => `${job.prefix}_${suffix}`;

function signatures(name: string, type: string): Record<keyof CModule['bodies'], string> {
  const start = `${name}_state *state, const ${type} *error,\n   `;
  return {
    init: `void ${name}_init(${name}_state *state)`,
    reset: `void ${name}_reset(${start} const ${type} *command)`,
    step: `void ${name}_step(${start} ${type} *command)`,
  };
}

function header(job: ExportJob, module: CModule): string {
  const name = nameOf(job, module);
  const [MACRO, { init, reset, step }] = [name.toUpperCase(), signatures(name, module.type)];
  const macros = [
    ['INPUTS', job.errors.length],
    ['OUTPUTS', job.commands.length],
    ['SAMPLE_TIME', cLiteral(job.discrete.Ts)],
    ...module.macros,
  ];
  const members = module.members.length > 0 ? module.members : ['char unused;'];
  return `#ifndef ${MACRO}_H
#define ${MACRO}_H

${module.includes.join('\n')}

#ifdef __cplusplus
extern "C" {
#endif

${macros.map(([key, value]) => `#define ${MACRO}_${key} ${value}`).join('\n')}

typedef struct ${name}_state {
${indented(members).join('\n')}
} ${name}_state;

/* Puts the controller at rest. Call it, or ${name}_reset, before the first step. */
${init};

/*
 * Starts as if this error had stood for long. ${module.takesOverCommand ? 'The integrators make up this command, for a bumpless start.' : 'With no integrator, it cannot take over the command.'}
 */
${reset};

/* Takes one sample, from the errors to the commands. The two arrays may be the same. */
${step};

/* In ${moduleFileNames(module.suffix)[2]}. Returns 0, or the number of the first sample that is off. */
int ${name}_self_test(void);

#ifdef __cplusplus
}
#endif

#endif`;
}

function source(job: ExportJob, module: CModule): string {
  const heads = signatures(nameOf(job, module), module.type);
  const functions = (['init', 'reset', 'step'] as const).map((kind) => {
    const body = module.bodies[kind];
    const unused = ['state', ...(kind === 'init' ? [] : ['error', 'command'])]
      .filter((word) => !body.some((line) => new RegExp(`\\b${word}(\\[|->|\\))`).test(line)))
      .map((word) => `(void)${word};`);
    return [heads[kind], '{', ...indented([...body, ...unused]), '}'].join('\n');
  });
  return [...module.definitions.map((part) => part.trimEnd()), ...functions].join('\n\n');
}

function selfTest(job: ExportJob, module: CModule): string {
  const { type, vectors, resetAt, tolerances } = module;
  const [name, inputs, outputs] = [nameOf(job, module), job.errors.length, job.commands.length];
  const agrees = tolerances
    ? 'command[i] >= expected[i] - tolerance[i] && command[i] <= expected[i] + tolerance[i]'
    : 'command[i] == expected[i]';
  return [
    '/* Compile with -DSELF_TEST_MAIN for a program whose exit status is the result. */',
    ...(tolerances ? [`static const ${type} tolerance[${outputs}] = ${braced(tolerances)};`] : []),
    `static const struct sample {
    ${type} error[${inputs}], command[${outputs}];
} samples[${vectors.length}] = {`,
    ...indented(vectors.map((row) => `${braced(row.map(braced))},`)),
    `};

int ${name}_self_test(void)
{
    ${name}_state state;
    ${name}_init(&state);
    for (int k = 0; k < ${vectors.length}; ++k) {
        const ${type} *expected = samples[k].command;
        ${type} command[${outputs}];`,
    ...(resetAt === undefined
      ? []
      : [
          `        if (k == ${resetAt}) ${name}_reset(&state, samples[k - 1].error, samples[k - 1].command);`,
        ]),
    `        ${name}_step(&state, samples[k].error, command);
        for (int i = 0; i < ${outputs}; ++i) {
            if (!(${agrees}))
                return k + 1;
        }
    }
    return 0;
}

#ifdef SELF_TEST_MAIN
int main(void) { return ${name}_self_test() != 0; }
#endif`,
  ].join('\n');
}

export function moduleFiles(job: ExportJob, module: CModule): ExportedFile[] {
  const names = moduleFileNames(module.suffix);
  const about = blockComment([...aboutController(job, module), module.remarks]);
  return [header, source, selfTest].map((write, k) => ({
    name: names[k],
    text: `${about}\n${k === 0 ? '' : `#include "${names[0]}"\n\n`}${write(job, module)}\n`,
  }));
}
