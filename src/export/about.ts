// What every exported file says of itself.
import { counted, figure } from '../base/phrases.ts';
import type { ExportJob, Implementation, Signal } from './target.ts';

const described = (signals: readonly Signal[]): string =>
  signals.map(({ name, unit }) => (unit === '' ? name : `${name} [${unit}]`)).join(', ');

export function conventions({ discrete: { Ts }, errors, commands, limits }: ExportJob): string[] {
  const hasUnits = [...errors, ...commands].every(({ unit }) => unit !== '');
  return [
    `Sample time: ${Ts} s (${figure(1 / Ts, 10)} Hz). The coefficients hold for this rate only.`,
    'Sign convention: command = K * error, with error = reference - measurement.',
    `In: ${described(errors)}. Out: ${described(commands)}.${hasUnits ? '' : ' Units are those of the plant.'}`,
    limits
      ? `Command limits, with anti-windup: ${limits.map(([low, high]) => `${low} to ${high}`).join(', ')}.`
      : 'The command is not limited.',
  ];
}

/** Paragraphs of lines. They hold the user's text, which each target must make harmless in its own language. */
export function aboutController(
  job: ExportJob,
  { arithmetic, operations }: Omit<Implementation, 'rounded'>,
): string[][] {
  const { name, notes } = job;
  return [
    [`${name === null ? 'A' : `${name}: a`} discrete controller, written by Loopwright.`],
    [
      ...conventions(job),
      `Operations per sample: ${counted(operations.multiplications, 'multiplication')} and ${counted(operations.additions, 'addition')}, in ${arithmetic}.`,
    ],
    [...notes],
  ];
}
