// Errors, and the commands that they must give, for the self-test that comes with each code target.
import { largest, range } from '../base/numbers.ts';
import { seededRandom } from '../base/random.ts';
import type { Realization } from './realization.ts';
import { runningController } from './reference.ts';
import type { ExportJob } from './target.ts';

export interface TestVectors {
  /** By sample and signal, from rest. */
  readonly errors: number[][];
  readonly commands: number[][];
  /** The largest size of each command, which a tolerance is a share of. */
  readonly peaks: number[];
}

const SAMPLES = 96;
/** Of the errors' ranges. */
const [STEP, NOISE] = [0.25, 0.1];
/** Few enough that the tables are short and read back alike in any language. */
const DIGITS = 6;

/** Of a command's peak: what a self-test allows. */
export const selfTestTolerance = { double: 1e-10, float: 1e-4 } as const;

/** A step in each error in turn, with noise: the one shows the slow coefficients, the other the fast. */
export function testErrors({ errors }: ExportJob): number[][] {
  const random = seededRandom(1);
  return range(SAMPLES).map((k) =>
    errors.map(({ range: size }, j) => {
      const level = (k * errors.length >= j * SAMPLES ? STEP : 0) * (-1) ** j;
      return Number((size * (level + random.uniform(-NOISE, NOISE))).toPrecision(DIGITS));
    }),
  );
}

export function testVectors(job: ExportJob, realization: Realization): TestVectors {
  const running = runningController(realization, job.limits);
  const errors = testErrors(job);
  const commands = errors.map((error) => running.step(error));
  const peaks = job.commands.map((_, i) => largest(commands.map((row) => Math.abs(row[i]))));
  return { errors, commands, peaks };
}
