import { largest, toHz } from '../base/numbers.ts';
import { abs, complex, type Complex } from '../linalg/complex.ts';
import { largestSingularValues } from '../linalg/complex-matrix.ts';
import { solve } from '../linalg/lu.ts';
import { Matrix } from '../linalg/matrix.ts';
import { eigenvalues } from '../linalg/schur.ts';
import { spectralNorm } from '../linalg/svd.ts';
import { bilinearToContinuous } from './bilinear.ts';
import { distinctFrequencies, gridAroundPoles } from './frequency-grid.ts';
import {
  areStable,
  isContinuous,
  isDiscrete,
  poles,
  withScaledStates,
  type ContinuousSystem,
  type StateSpace,
} from './state-space.ts';
import { prepareSweep } from './sweep.ts';

export interface Peak {
  readonly gain: number;
  /** Infinite for the feedthrough. */
  readonly radPerSecond: number;
}

/** The norm is within this share of the highest peak found. */
const TOLERANCE = 1e-9;
const MAX_LEVELS = 30;
const MAX_CLIMB_STEPS = 60;
/** Generous on purpose: a needless frequency costs little, a missed crossing gives a wrong norm. */
const NEAR_AXIS = 0.1;
/** Samples lower than this share of the highest are not climbed; the level sets cover them. */
const WORTH_CLIMBING = 0.7;
const GOLDEN_STEP = 0.382;

type Sampler = (frequencies: readonly number[]) => Peak[];

/** Climbs a bracketed peak by parabolas through 1/gain², which are exact at a resonance. */
function climb(sample: Sampler, low: Peak, top: Peak, high: Peak): Peak {
  for (let step = 0; step < MAX_CLIMB_STEPS; step++) {
    const [left, right] = [
      top.radPerSecond - low.radPerSecond,
      high.radPerSecond - top.radPerSecond,
    ];
    const [leftRise, rightRise] = [(top.gain / low.gain) ** 2 - 1, (top.gain / high.gain) ** 2 - 1];
    const curvature = (leftRise / left + rightRise / right) / (left + right);
    let move = (leftRise / left / curvature - left) / 2;
    const promised = curvature * move ** 2;
    if (Math.max(leftRise, rightRise) < TOLERANCE || (step > 2 && promised < 1e-4 * TOLERANCE))
      break;
    if (step % 3 === 2 || !(promised > 0)) move = GOLDEN_STEP * (left > right ? -left : right);
    if (top.radPerSecond + move === top.radPerSecond) break;
    const [trial] = sample([top.radPerSecond + move]);
    if (trial.gain > top.gain) [low, top, high] = move < 0 ? [low, trial, top] : [top, trial, high];
    else [low, high] = move < 0 ? [trial, high] : [low, trial];
  }
  return top;
}

function localPeaks(sample: Sampler, frequencies: readonly number[], atLeast: number): Peak[] {
  const samples = sample(frequencies);
  const floor = Math.max(atLeast, WORTH_CLIMBING * largest(samples.map(({ gain }) => gain)));
  return samples.flatMap((here, k) => {
    const [before, after] = [k > 0 ? samples[k - 1] : undefined, samples.at(k + 1)];
    if (
      here.gain < floor ||
      (before && before.gain >= here.gain) ||
      (after && after.gain > here.gain)
    )
      return [];
    return before && after ? climb(sample, before, here, after) : here;
  });
}

/** Where a singular value may equal `level`: near the Hamiltonian's imaginary eigenvalues. */
function possibleCrossings({ A, B, C, D }: ContinuousSystem, level: number): number[] {
  const root = 1 / Math.sqrt(level);
  const coupling = Matrix.blocks([
    [D.scaled(1 / level), Matrix.identity(D.rows).negated()],
    [Matrix.identity(D.columns).negated(), D.T.scaled(1 / level)],
  ]);
  const inputs = Matrix.blockDiagonal(B, C.T.negated()).scaled(root);
  const outputs = Matrix.blockDiagonal(C, B.T).scaled(root);
  const hamiltonian = Matrix.blockDiagonal(A, A.T.negated()).minus(
    inputs.times(solve(coupling, outputs)),
  );
  return eigenvalues(hamiltonian)
    .filter((value) => value.im > 0 && Math.abs(value.re) < NEAR_AXIS * abs(value))
    .map((value) => value.im);
}

/**
 * The high local peaks of the largest singular value, highest first; the first is the L∞ norm. Peaks
 * are climbed from a grid, and level sets (Boyd and Balakrishnan; Bruinsma and Steinbuch) then show
 * that none is higher. Without them the result is only a lower bound. Assumes no pole on the imaginary axis.
 */
export function gainPeaks(
  unscaled: ContinuousSystem,
  knownPoles: readonly Complex[] = poles(unscaled),
  { skipLevelSets = false } = {},
): Peak[] {
  const system = withScaledStates(unscaled);
  const sweep = prepareSweep(system);
  const sample: Sampler = (frequencies) =>
    largestSingularValues(
      system.D.rows,
      system.D.columns,
      sweep(frequencies.map((frequency) => complex(0, frequency))),
    ).map((gain, k) => ({ gain, radPerSecond: frequencies[k] }));
  const grid = gridAroundPoles(knownPoles, { perDecade: 8, offsets: [-1, 0, 1] });
  const peaks = [
    { gain: spectralNorm(system.D), radPerSecond: Infinity },
    ...localPeaks(sample, grid, 0),
  ];
  for (let round = 0; round < MAX_LEVELS && !skipLevelSets; round++) {
    const level = (1 + TOLERANCE) * largest(peaks.map(({ gain }) => gain));
    if (!(level > 0 && level < Infinity)) break;
    const ends = distinctFrequencies([
      0,
      ...possibleCrossings(system, level),
      grid[grid.length - 1],
    ]);
    const middles = ends.slice(1).map((end, k) => Math.sqrt(end * ends[k]) || end / 2);
    const higher = localPeaks(sample, distinctFrequencies([...ends, ...middles]), level);
    if (higher.length === 0) break;
    peaks.push(...higher);
  }
  return peaks.sort((a, b) => b.gain - a.gain);
}

export interface HinfNorm {
  /** Infinite for an unstable system. */
  readonly norm: number;
  /** Where the norm is reached: `null` if unstable, infinite for a continuous system's feedthrough. */
  readonly peakHz: number | null;
}

export function hinfNorm(system: StateSpace): HinfNorm {
  const values = poles(system);
  if (areStable(values, system.Ts)) {
    if (isContinuous(system)) {
      const [{ gain, radPerSecond }] = gainPeaks(system, values);
      return { norm: gain, peakHz: toHz(radPerSecond) };
    }
    if (isDiscrete(system)) {
      const [{ gain, radPerSecond }] = gainPeaks(bilinearToContinuous(withScaledStates(system), 1));
      return { norm: gain, peakHz: toHz((2 * Math.atan(radPerSecond)) / system.Ts) };
    }
  }
  return { norm: Infinity, peakHz: null };
}
