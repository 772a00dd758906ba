// Peak-to-peak gains of a given law, from its impulse responses.
import { largest, range, sum } from '../../base/numbers.ts';
import { ALL, Matrix, timesOwnTranspose } from '../../linalg/matrix.ts';
import { solveDiscreteLyapunov } from '../../linalg/sylvester.ts';
import type { DiscreteSystem } from '../../lti/state-space.ts';
import type { PeakGain } from './gains.ts';
import type { InnerLoop } from './inner-loop.ts';
import { closedLoop, type Law } from './law.ts';
import { MOST_STEPS } from './settings.ts';

export interface PeakMeasurement {
  /** No input exceeds it, at any step that counts. */
  readonly value: number;
  /** For each signal and step, the most that an input of unit peak can do. */
  readonly byStep: number[][];
}

/** The sum goes on until what is left is bounded by this share of it. */
const TAIL_SHARE = 1e-7;
const STEPS_PER_CHECK = 16;

/**
 * Yields the weighted signals, and the next state, at steps 0, 1, … Columns are the initial states, or the
 * impulses at each start step and at the first steady one: later impulses only repeat that one.
 */
export function* impulseResponses(
  loop: InnerLoop,
  { start, steady }: Law,
  { from, left, right }: PeakGain,
): Generator<{ signals: Matrix; next: Matrix }, never> {
  const weighted = (taps: Matrix): DiscreteSystem => {
    const { A, B, C, D, Ts } = closedLoop(loop, taps);
    return { A, B, C: left.times(C), D: left.times(D), Ts };
  };
  const last = weighted(steady);
  const isDriven = from === 'disturbance';
  let state = Matrix.zeros(last.A.rows, right.columns * (isDriven ? start.length + 1 : 1));
  if (!isDriven) state.setBlock(0, 0, right);
  for (let t = 0; ; t++) {
    const { A, B, C, D } = t < start.length ? weighted(start[t]) : last;
    const signals = C.times(state);
    state = A.times(state);
    if (isDriven && t <= start.length) {
      signals.setBlock(0, t * right.columns, D.times(right));
      state.setBlock(0, t * right.columns, B.times(right));
    }
    yield { signals, next: state };
  }
}

/**
 * A bound on Σ |c·Aᵗ·x| over all t ≥ 0 and the columns x of a state, for every row c of C. By Cauchy and Schwarz a
 * column adds at most √(xᵀWx / (1 − r²)), with the Gramian W of (A / r, C) and r between the spectral radius and 1.
 */
function tailBound(loop: InnerLoop, law: Law, { left }: PeakGain): (state: Matrix) => number {
  const { A, C } = closedLoop(loop, law.steady);
  // A chain of delays grows by 1 / r per state, which must stay moderate.
  const r = Math.max((1 + loop.radius) / 2, 1 - 1 / A.rows);
  const W = solveDiscreteLyapunov(A.T.scaled(1 / r), timesOwnTranspose(left.times(C).T));
  const rounding = W.map((entry) => (Math.abs(entry) * A.rows * Number.EPSILON) / (1 - r));
  return (state) => {
    const [image, doubt] = [W.times(state), rounding.times(state.map(Math.abs))];
    const terms = state.map((x, i, j) => x * image.get(i, j) + Math.abs(x) * doubt.get(i, j));
    const energies = range(state.columns).map((j) => sum(terms.slice(ALL, [j, j + 1]).data));
    return sum(energies.map((energy) => Math.sqrt(Math.abs(energy) / (1 - r * r))));
  };
}

export function measurePeak(loop: InnerLoop, law: Law, gain: PeakGain): PeakMeasurement {
  const { left, right, horizon, from } = gain;
  const byStep = range(left.rows).map((): number[] => []);
  const firstRepeated = from === 'disturbance' ? law.start.length * right.columns : Infinity;
  /** What the impulses of the steady steps add up to so far. */
  const repeated = byStep.map(() => 0);
  const tailFrom = horizon === Infinity ? tailBound(loop, law, gain) : null;
  const responses = impulseResponses(loop, law, gain);
  for (let t = 0, value = 0; ; t++) {
    const { signals, next } = responses.next().value;
    byStep.forEach((curve, i) => {
      let passing = 0;
      for (let j = 0; j < signals.columns; j++) {
        if (j < firstRepeated) passing += Math.abs(signals.get(i, j));
        else repeated[i] += Math.abs(signals.get(i, j));
      }
      curve.push(passing + repeated[i]);
      value = Math.max(value, curve[t]);
    });
    if (t === horizon) return { value, byStep };
    if (!tailFrom || t < law.start.length || t % STEPS_PER_CHECK !== 0) continue;
    const later = largest(repeated) + tailFrom(next);
    if (!(later > value * (1 + TAIL_SHARE)) || t >= MOST_STEPS)
      return { value: Math.max(value, later), byStep };
  }
}
