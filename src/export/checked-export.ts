// Which of the chosen targets may be written, and what would do for those that may not.
import { attempt } from '../base/errors.ts';
import { range } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import type { Loop } from '../verify/loop.ts';
import { exportJob } from './job.ts';
import {
  controllerWarnings,
  instabilityOf,
  marginsOn,
  recheck,
  type CaseMargins,
  type Recheck,
} from './recheck.ts';
import { chosenTargets, type ExportSettings } from './settings.ts';
import type { ExportJob } from './target.ts';
import { codeTargets, type CodeTargetName } from './targets.ts';

export interface TargetCheck extends Recheck {
  readonly target: CodeTargetName;
}

export interface ExportCheck {
  /** Why nothing is written; `null` where something is. */
  readonly refusal: string | null;
  /** With the exact coefficients. */
  readonly designed: CaseMargins[];
  readonly targets: TargetCheck[];
  readonly hasReport: boolean;
  readonly warnings: string[];
}

/** The same design at another sample rate; nothing where that cannot be made. */
export type Resample = (rateHz: number) => Loop | undefined;

const FACTORS = [2, 4, 8, 16, 32];
/** Slower sampling moves the poles away from z = 1. */
const SLOWER = range(10).map((k) => 2 ** -(k + 1));
const NO_PLANT =
  "No plant was given, so only the controller's own response was rechecked, and not the loop.";

/** The first of the rates at which the loop passes. */
function rateThatDoes(
  job: ExportJob,
  factors: readonly number[],
  resample: Resample,
  passes: (loop: Loop) => boolean,
): string | undefined {
  const rateHz = factors
    .map((factor) => factor / job.discrete.Ts)
    .find((hz) =>
      attempt(() => {
        const loop = resample(hz);
        return loop && passes(loop);
      }),
    );
  return rateHz === undefined ? undefined : `A sample rate of ${figure(rateHz, 7)} Hz would do.`;
}

function cureOfRounding(
  name: CodeTargetName,
  job: ExportJob,
  loop: Loop,
  settings: ExportSettings,
  resample: Resample,
): string {
  const passes = (other: ExportJob, on: Loop): boolean =>
    recheck(codeTargets[name], other, marginsOn(on)).refusal === null;
  const isShort = name === 'fixed' && job.wordLength < 32;
  if (isShort && passes({ ...job, wordLength: 32 }, loop))
    return 'A word length of 32 bits would do: give --word-length 32.';
  if (job.precision === 'float' && passes({ ...job, precision: 'double' }, loop))
    return 'A word length of 64 bits would do: give --precision double.';
  const slower = (changes: Partial<ExportJob>): string | undefined =>
    rateThatDoes(job, SLOWER, resample, (on) => {
      // Ranges that follow from the controller's gain change with the rate.
      const other = { ...exportJob({ ...job, discrete: on.discrete }, settings), ...changes };
      // Without a plant, only the controller's own poles tell that a rate is too low.
      const isTooLow =
        on.cases.length === 0 && controllerWarnings(other).length > controllerWarnings(job).length;
      return !isTooLow && passes(other, on);
    });
  const rate = slower({});
  if (rate !== undefined) return rate;
  const withLongerWord = isShort ? slower({ wordLength: 32 }) : undefined;
  if (withLongerWord !== undefined) return `${withLongerWord} It also needs --word-length 32.`;
  if (name === 'fixed')
    return "No word length up to 32 bits would do with these ranges: give the machine's --error-range and --command-range, or take the target c.";
  return name === 'c' ? '' : 'Take the target c, in double precision.';
}

export function checkExport(
  job: ExportJob,
  loop: Loop,
  settings: ExportSettings,
  resample: Resample = () => undefined,
): ExportCheck {
  const [chosen, marginsOf] = [chosenTargets(settings), marginsOn(loop)];
  const designed = marginsOf(job.discrete);
  const common = { designed, hasReport: chosen.includes('report') };
  const fault = instabilityOf(designed);
  if (fault !== undefined) {
    const cure = rateThatDoes(
      job,
      FACTORS,
      resample,
      (on) => instabilityOf(marginsOn(on)(on.discrete)) === undefined,
    );
    const refusal = `Even with exact coefficients, ${fault}. ${cure ?? 'No word length cures that, and no faster sample rate was found to: design the controller for this plant.'}`;
    return { refusal, ...common, targets: [], warnings: controllerWarnings(job) };
  }
  const targets = chosen
    .filter((name) => name !== 'report')
    .map((target): TargetCheck => {
      const cure = (): string => cureOfRounding(target, job, loop, settings, resample);
      return { target, ...recheck(codeTargets[target], job, marginsOf, cure) };
    });
  const refused = targets.filter(({ refusal }) => refusal !== null);
  const mayLeaveOut = settings.targets === 'all' && refused.length < targets.length;
  const refusals = (verb: string): string[] =>
    refused.map(({ target, refusal }) => `The target ${target} ${verb}. ${refusal ?? ''}`);
  return {
    refusal: refused.length === 0 || mayLeaveOut ? null : refusals('is refused').join(' '),
    ...common,
    targets,
    warnings: [
      ...(mayLeaveOut ? refusals('is left out') : []),
      ...(loop.cases.length === 0 ? [NO_PLANT] : []),
      ...controllerWarnings(job),
      ...targets.flatMap(({ target, warnings }) => warnings.map((note) => `${target}: ${note}`)),
    ],
  };
}
