// The target `fixed`: C99 in integers of 32 or 16 bits.
import { clamp, largest, range } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { moduleFileNames, moduleFiles, type CModule } from '../c-module.ts';
import { cLiteral } from '../c-text.ts';
import { LostInRounding } from '../lost-in-rounding.ts';
import { realize } from '../realization.ts';
import type { Built, ExportJob, Signal, Target } from '../target.ts';
import { testErrors } from '../test-vectors.ts';
import { fixedCode, fixedOperations } from './c-code.ts';
import { fullScale, nearest, WordTooShort, type FixedProgram } from './program.ts';
import { quantize, scaleOf, type Quantized } from './quantize.ts';
import { fixedSimulation } from './simulate.ts';

/** A step or a noise beyond this share of a command's range is coarse. */
const COARSE = 1e-3;
/** The self-test ends with this many samples at full scale, which change sign this often. */
const [FULL_SAMPLES, FULL_RUN] = [32, 8];

const sized = (value: number, { unit }: Signal, digits = 3): string =>
  `${figure(value, digits)} ${unit}`.trimEnd();

const arithmeticOf = ({ wordLength }: ExportJob): string => `${wordLength}-bit fixed point`;

/** Throws `LostInRounding` where the job's word length cannot form the controller. */
export function inFixedPoint(job: ExportJob): Quantized {
  try {
    return quantize(job, realize(job.discrete), job.wordLength);
  } catch (error) {
    if (error instanceof WordTooShort) throw new LostInRounding(arithmeticOf(job), error.message);
    throw error;
  }
}

function warningsOf(job: ExportJob, { program, noise, swings }: Quantized): string[] {
  const { errors, commands, wordLength: bits } = job;
  const or32 = bits < 32 ? ', or give --word-length 32' : '';
  const listed = (signals: readonly Signal[]): string =>
    signals.map((signal) => `±${sized(signal.range, signal)}`).join(', ');
  const assumed = `The ranges are assumed: ${listed(errors)} in and ${listed(commands)} out. Give the machine's with --error-range and --command-range.`;
  const coarse = commands.flatMap((command, i) => {
    const step = swings[i] / fullScale(bits);
    const isIntegrated = program.C[i].some(({ mantissa }) => mantissa !== 0);
    const used = Math.min(
      largest((job.limits?.[i] ?? [command.range]).map(Math.abs)),
      isIntegrated || swings[i] === 0 ? Infinity : swings[i],
    );
    const share = (size: number): string => `${figure((100 * size) / used, 2)} % of its swing`;
    if (step > COARSE * used)
      return `The error's resolution is coarse: one count can move command ${i + 1} by ${share(step)}. Narrow --error-range${or32}.`;
    return noise[i] > COARSE * used
      ? `Rounding adds noise of about ${sized(noise[i], command, 2)} rms to command ${i + 1}, ${share(noise[i])}. Narrow --error-range and --command-range${or32}.`
      : [];
  });
  return [...(job.hasAssumedRanges ? [assumed] : []), ...coarse];
}

/** The common errors from rest; then a reset, and errors at both ends of the word. */
function vectorsOf(job: ExportJob, program: FixedProgram): Pick<CModule, 'vectors' | 'resetAt'> {
  const most = fullScale(job.wordLength) - 1;
  const usual = testErrors(job).map((row) =>
    row.map((value, j) =>
      clamp(nearest(value / scaleOf(job.errors[j], job.wordLength)), -most, most),
    ),
  );
  const full = range(FULL_SAMPLES).map((k) =>
    job.errors.map((_, j) => most * (-1) ** Math.floor((k + j) / FULL_RUN)),
  );
  const last = usual[usual.length - 1];
  const running = fixedSimulation(program);
  let command: number[] = [];
  const vectors = [...usual, last, last, ...full].map((error, k): [string[], string[]] => {
    if (k === usual.length) running.reset(last, command);
    command = running.step(error);
    return [error.map(String), command.map(String)];
  });
  return { vectors, resetAt: usual.length };
}

function build(job: ExportJob): Built {
  const quantized = inFixedPoint(job);
  const { program, rounded, noise } = quantized;
  const bits = job.wordLength;
  const implementation = {
    arithmetic: arithmeticOf(job),
    operations: fixedOperations(program),
  };
  const signals = (['error', 'command'] as const).flatMap((side) =>
    job[`${side}s`].map((signal, k) => ({ side, k, signal, scale: scaleOf(signal, bits) })),
  );
  const files = moduleFiles(job, {
    ...implementation,
    ...fixedCode(program, `${job.prefix}_fixed`),
    ...vectorsOf(job, program),
    suffix: 'fixed',
    remarks: [
      `Signals are counts: value = count * scale. Clip each error to an int${bits}_t before the call.`,
      ...signals.map(
        ({ side, k, signal, scale }) =>
          `${side}[${k}]: scale ${sized(scale, signal, 10)}, range +/-${sized(signal.range, signal, 10)}${side === 'command' ? `, rounding noise about ${sized(noise[k], signal, 2)} rms` : ''}.`,
      ),
      ...(job.hasAssumedRanges ? ["These ranges are assumed: export with the machine's own."] : []),
      'A command saturates at the end of its range, with anti-windup.',
    ],
    includes: ['#include <stdint.h>'],
    macros: signals.map(({ side, k, scale }) => [
      `${side.toUpperCase()}_SCALE_${k}`,
      cLiteral(scale),
    ]),
    type: `int${bits}_t`,
    takesOverCommand: program.restart.flat().some(({ mantissa }) => mantissa !== 0),
  });
  return { ...implementation, rounded, files, warnings: warningsOf(job, quantized) };
}

export const fixedTarget: Target = {
  fileNames: moduleFileNames('fixed'),
  build,
};
