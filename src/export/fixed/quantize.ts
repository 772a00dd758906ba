// From a realization and the signals' ranges to a controller in integers.
import { NoResultError } from '../../base/errors.ts';
import { range, smallest, sum } from '../../base/numbers.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import type { DiscreteSystem } from '../../lti/state-space.ts';
import type { Realization } from '../realization.ts';
import { systemOfSections } from '../rounded.ts';
import type { ExportJob, Signal } from '../target.ts';
import {
  factorOf,
  fullScale,
  LOW_BITS,
  MOST_SHIFT,
  sectionOf,
  SUM_BITS,
  valueOf,
  WordTooShort,
  type Factor,
  type FixedProgram,
  type WordLength,
} from './program.ts';
import { scalePath } from './scale-path.ts';

export interface Quantized {
  readonly program: FixedProgram;
  readonly rounded: DiscreteSystem;
  /** For each command, in its unit: the rms of all rounding after the errors' own. */
  readonly noise: number[];
  /** For each command, in its unit: the most that the cascades can give. */
  readonly swings: number[];
}

/** Shared states may grow to this many times what fills a command. */
const STATE_HEADROOM = 2;
/** A limit within this many counts of a whole one is that one. */
const COUNT_ROUNDING = 1e-6;

/** What one count is worth. */
export const scaleOf = (signal: Signal, bits: WordLength): number => signal.range / fullScale(bits);

const powerOfTwoAbove = (value: number): number => 2 ** Math.ceil(Math.log2(value));

/**
 * The full scale of each shared state: enough to make up any command against the cascades. It is a power of
 * two times the range of the command that it moves most, so that this factor is exact.
 */
function stateRanges(job: ExportJob, { shared, restart }: Realization, reach: number[]): number[] {
  const { A, B, C } = shared;
  const filling = (M: Matrix, k: number, sizes: number[]): number[] =>
    sizes.map((size, i) => size / Math.abs(M.get(i, k)));
  const weighted = (M: Matrix, k: number, sizes: number[]): number =>
    sum(sizes.map((size, j) => size * Math.abs(M.get(k, j))));
  const states = range(A.rows);
  let sizes = states.map((k) => smallest(filling(C, k, reach)));
  // A state that no command shows is bounded by the states that it drives.
  for (let pass = 1; pass < A.rows; pass++) {
    const known = sizes;
    sizes = states.map((k) => smallest([known[k], ...filling(A, k, known).toSpliced(k, 1)]));
  }
  const errors = job.errors.map((error) => error.range);
  const commands = job.commands.map((command) => command.range);
  return states.map((k) => {
    const fed = weighted(B, k, errors);
    const isChainStart = fed > 0 && A.slice([k, k + 1]).maxAbs() === 0;
    // The first integrator of a chain gets no further than this before the next has crossed its whole range.
    const gathered = isChainStart ? 2 * Math.sqrt(fed * smallest(filling(A, k, sizes))) : Infinity;
    const size = Math.min(sizes[k], gathered);
    const own = Math.max(size < Infinity ? size : 0, weighted(restart, k, reach));
    const needed = STATE_HEADROOM * (own + fed) || 1;
    const unit = smallest(filling(C, k, commands));
    return unit < Infinity ? unit * powerOfTwoAbove(needed / unit) : needed;
  });
}

/** Rounded inwards. Without limits, those of the word. */
function limitCounts(job: ExportJob, i: number, bits: WordLength): { low: number; high: number } {
  const scale = scaleOf(job.commands[i], bits);
  const [from, to] = job.limits?.[i] ?? [-Infinity, Infinity];
  const low = Math.max(1 - fullScale(bits), Math.ceil(from / scale - COUNT_ROUNDING)) + 0;
  const high = Math.min(fullScale(bits) - 1, Math.floor(to / scale + COUNT_ROUNDING));
  if (low < high) return { low, high };
  throw new NoResultError(
    `The limits of command ${i + 1} are less than two counts apart in ${bits} bits: narrow --command-range.`,
  );
}

/** Throws `WordTooShort` where the integers cannot be formed at all. */
export function quantize(job: ExportJob, realization: Realization, bits: WordLength): Quantized {
  const { shared, restart } = realization;
  const [errorScales, commandScales] = [job.errors, job.commands].map((signals) =>
    signals.map((signal) => scaleOf(signal, bits)),
  );
  const scaled = realization.cascades.map(({ input, output, gain, sections }) => {
    const path = scalePath(sections, bits);
    return { ...path, input, output, scale: (gain * errorScales[input]) / path.scaling };
  });
  const overPaths = (part: (path: (typeof scaled)[number]) => number): number[] =>
    commandScales.map((_, i) => sum(scaled.filter(({ output }) => output === i).map(part)));
  const swings = overPaths(({ peak, scale }) => peak * Math.abs(scale));
  const reach = swings.map((swing, i) => swing + job.commands[i].range);
  const ranges = stateRanges(job, realization, reach);
  const commands = reach.map((size, i) => {
    const most = size + sum(ranges.map((state, k) => state * Math.abs(shared.C.get(i, k))));
    const shift = Math.floor(Math.log2((fullScale(SUM_BITS) * commandScales[i]) / most));
    if (!(shift >= 0))
      throw new NoResultError(
        `Errors within their range give command ${i + 1} far more than its own: narrow --error-range or widen --command-range.`,
      );
    return { shift, ...limitCounts(job, i, bits) };
  });
  const sumScales = commands.map(({ shift }, i) => commandScales[i] / 2 ** shift);
  const stateScales = ranges.map((size) => size / fullScale(SUM_BITS));
  const upper = (scales: number[]): number[] => scales.map((scale) => scale * 2 ** LOW_BITS);

  /** The factors between counts, and the matrix that they stand for. */
  const between = (
    M: Matrix,
    to: number[],
    from: number[],
    mostShift = MOST_SHIFT,
  ): { factors: Factor[][]; matrix: Matrix } => {
    const factors: Factor[][] = M.toRows().map((row, i) =>
      row.map((value, j) => factorOf((value * from[j]) / to[i], bits, mostShift)),
    );
    if (factors.flat().some(({ shift }) => shift < -MOST_SHIFT))
      throw new WordTooShort('an integrator cannot be scaled');
    return { factors, matrix: M.map((_, i, j) => (valueOf(factors[i][j]) * to[i]) / from[j]) };
  };
  const A = between(shared.A, stateScales, upper(stateScales));
  // No product of an error is rounded on its way into an integrator, which thus has no dead band.
  const B = between(shared.B, stateScales, errorScales, 0);
  const C = between(shared.C, sumScales, upper(stateScales));
  const paths = scaled.map(({ input, output, sections, scale }) => ({
    ...{ input, output, sections },
    gain: factorOf(scale / sumScales[output], bits),
  }));
  const variances = overPaths(({ variance, scale }) => variance * scale ** 2);
  return {
    program: {
      ...{ wordLength: bits, paths, commands, A: A.factors, B: B.factors, C: C.factors },
      restart: between(restart, stateScales, upper(sumScales)).factors,
    },
    rounded: systemOfSections({
      ...realization,
      shared: { A: A.matrix, B: B.matrix, C: C.matrix },
      cascades: paths.map(({ input, output, sections, gain }) => ({
        ...{ input, output, sections: sections.map(sectionOf) },
        gain: (valueOf(gain) * sumScales[output]) / errorScales[input],
      })),
    }),
    noise: variances.map((variance, i) => {
      const steps = upper(stateScales).map((scale, k) => scale * shared.C.get(i, k));
      return Math.sqrt(variance + Math.hypot(commandScales[i], ...steps) ** 2 / 12);
    }),
    swings,
  };
}
