// The variables of a law. Successive purified outputs are nearly or exactly dependent, so the taps themselves are
// poor variables. Each variable instead feeds one control from one of a set of orthonormal mixes of them.
import { largest, range, sum } from '../../base/numbers.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { qr } from '../../linalg/qr.ts';
import { svd } from '../../linalg/svd.ts';
import type { Gain } from './gains.ts';
import { stepsToDecay, type InnerLoop } from './inner-loop.ts';
import type { Law, LawShape } from './law.ts';

/** The taps of one start step, or the steady ones. Its variable for control a and mix r is first + a·mixes + r. */
export interface Stage {
  readonly first: number;
  /** A row for each mix of [v(t); v(t − 1); …]. */
  readonly mixes: Matrix;
}

export interface LawBasis {
  readonly loop: InnerLoop;
  readonly shape: LawShape;
  /** The steady stage is last. */
  readonly stages: readonly Stage[];
  /** The w of a unit variable and a unit mix, for each control. */
  readonly controlUnits: readonly number[];
  readonly count: number;
}

/** A weaker mix would need taps so large that rounding undoes them. */
const WEAKEST_MIX = 1e-7;
const MOST_SAMPLES = 2000;

/** The first `count` values of C·Aᵗ·start. */
function freeResponse(A: Matrix, C: Matrix, start: Matrix, count: number): Matrix[] {
  const states = [start];
  for (const t of range(count - 1)) states.push(A.times(states[t]));
  return states.map((state) => C.times(state));
}

/** The values of v after a gain's initial states, or after its impulses at step 0. */
function purifiedResponse(
  { purified: { A, B, C, D } }: InnerLoop,
  { from, right }: Gain,
  count: number,
): Matrix[] {
  if (from === 'initial-state') return freeResponse(A, C, right, count);
  return [D.times(right), ...freeResponse(A, C, B.times(right), count - 1)];
}

function orthonormalMixes(samples: Matrix, units: readonly number[]): Matrix {
  const even = samples.map((value, i) => value / units[i % units.length]);
  const { values, V } = svd(qr(even.T, { pivot: false }).R);
  const kept = values.filter((value) => value > WEAKEST_MIX * values[0]);
  return Matrix.build(
    kept.length,
    even.rows,
    (r, i) => V.get(i, r) / kept[r] / units[i % units.length],
  );
}

/** `sizes` holds a typical value of each gain, or 0 where none is known. */
export function lawBasis(
  loop: InnerLoop,
  shape: LawShape,
  gains: readonly Gain[],
  sizes: readonly number[],
): LawBasis {
  const { order, startSteps, isFinite } = shape;
  const { driven, K } = loop;
  const length =
    startSteps + 2 + (isFinite ? 0 : order + Math.min(stepsToDecay(loop, 1e-2), MOST_SAMPLES));
  // Gains with the same source need it only once.
  const keyOf = ({ from, right }: Gain): string => `${from} ${right.data.join()}`;
  const sources = [...new Map(gains.map((gain) => [keyOf(gain), gain])).values()].map((gain) => {
    const response = purifiedResponse(loop, gain, length);
    const size = Matrix.beside(...response).norm() || 1;
    return { gain, size, response: response.map((v) => v.scaled(1 / size)) };
  });
  const everything = Matrix.beside(...sources.map(({ response }) => Matrix.beside(...response)));
  const units = range(K.columns).map((i) => everything.slice([i, i + 1]).norm() || 1);
  /** Every value that [v(t); v(t − 1); …] takes from step `first` to step `last`. */
  function samples(first: number, last: number): Matrix {
    const blocks = sources.map(({ gain, response }) => {
      const begin = gain.from === 'disturbance' ? 0 : first;
      const width = gain.right.columns;
      return Matrix.build(order * K.columns, (last + 1 - begin) * width, (i, j) => {
        const t = begin + Math.floor(j / width) - Math.floor(i / K.columns);
        return t < 0 ? 0 : response[t].get(i % K.columns, j % width);
      });
    });
    return Matrix.beside(...blocks);
  }
  const allMixes = [
    ...range(startSteps).map((t) => orthonormalMixes(samples(t, t), units)),
    isFinite
      ? Matrix.zeros(0, order * K.columns)
      : orthonormalMixes(samples(startSteps, length - 1), units),
  ];
  const countOf = (some: readonly Matrix[]): number => K.rows * sum(some.map(({ rows }) => rows));
  const impulses = [driven.D, ...freeResponse(driven.A, driven.C, driven.B, length)];
  const controlUnits = range(K.rows).map((a) => {
    const response = Matrix.beside(...impulses.map((one) => one.pickColumns([a])));
    const needed = gains.map((gain, g) => {
      const source = sources.find((one) => keyOf(one.gain) === keyOf(gain));
      const effect = gain.left.times(response).norm() * (source?.size ?? 1);
      return effect > 0 ? sizes[g] / effect : 0;
    });
    return largest(needed) || 1;
  });
  const stages = allMixes.map((mixes, k) => ({ first: countOf(allMixes.slice(0, k)), mixes }));
  return { loop, shape, stages, controlUnits, count: countOf(allMixes) };
}

export const stageAt = ({ stages }: LawBasis, t: number): Stage =>
  stages[Math.min(t, stages.length - 1)];

export function lawAt({ stages, controlUnits }: LawBasis, variables: Float64Array): Law {
  const taps = stages.map(({ first, mixes }) =>
    Matrix.build(
      controlUnits.length,
      mixes.rows,
      (a, r) => controlUnits[a] * variables[first + a * mixes.rows + r],
    ).times(mixes),
  );
  return { start: taps.slice(0, -1), steady: taps[taps.length - 1] };
}
