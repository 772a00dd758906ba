// A peak-to-peak gain as sums of absolute values of impulse responses, which are affine in the law.
import { InputError } from '../../base/errors.ts';
import { ascending, largest, logSpaced, range } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { localMaxima } from '../../lti/sampled-peaks.ts';
import type { PeakGain } from './gains.ts';
import { stepsToDecay } from './inner-loop.ts';
import { stageAt, type LawBasis } from './law-basis.ts';
import { measurePeak } from './peak-gain.ts';
import type { Relaxation, Slot } from './relaxation.ts';
import { absoluteSums } from './solver/absolute-sums.ts';
import type { Part } from './solver/part.ts';
import type { AffineRow } from './solver/term-map.ts';

/** Of the slowest pole, at the last step taken in at first. */
const FIRST_DECAY = 1e-6;
const FIRST_STEPS = 32;
const SPREAD_STEPS = 24;
const NEW_STEPS = 12;
const MOST_TERMS = 200_000;
const MOST_FACTORS = 3e7;

/** The weighted signals at any step after one initial state, or one impulse at step `begin`. */
function affineResponse(
  basis: LawBasis,
  { from, left }: PeakGain,
  source: Matrix,
  begin: number,
): (t: number) => Matrix {
  const { loop, count, controlUnits, shape } = basis;
  const { driven, purified, K, L } = loop;
  const [seen, direct] = [left.times(driven.C), left.times(driven.D)];
  const errorSeen = left.pickColumns(range(L.rows));
  const signals: Matrix[] = [];
  let q = Matrix.zeros(L.rows, count + 1);
  let error = from === 'initial-state' ? source : Matrix.zeros(L.rows, 1);
  let history = Matrix.zeros(shape.order * K.columns, 1);
  const addConstant = (target: Matrix, column: Matrix): void =>
    column.data.forEach((value, i) => target.set(i, count, target.get(i, count) + value));
  function advance(): void {
    const isHit = from === 'disturbance' && signals.length === 0;
    const v = isHit ? purified.D.times(source) : purified.C.times(error);
    history = Matrix.stacked(v, history.slice([0, history.rows - v.rows]));
    const { first, mixes } = stageAt(basis, begin + signals.length);
    const [mixed, w] = [mixes.times(history).T, Matrix.zeros(K.rows, count + 1)];
    controlUnits.forEach((unit, a) => w.setBlock(a, first + a * mixes.rows, mixed.scaled(unit)));
    const now = seen.times(q).plus(direct.times(w));
    addConstant(now, errorSeen.times(error).plus(direct.times(K, v)));
    signals.push(now);
    q = driven.A.times(q).plus(driven.B.times(w));
    addConstant(q, L.times(v));
    error = isHit ? purified.B.times(source) : purified.A.times(error);
  }
  return (t) => {
    while (signals.length <= t - begin) advance();
    return signals[t - begin];
  };
}

export function peakRelaxation(
  basis: LawBasis,
  gain: PeakGain,
  { level, sharedCount, scale }: Slot,
): Relaxation {
  const {
    loop,
    shape: { startSteps, order },
    count,
  } = basis;
  const isDriven = gain.from === 'disturbance';
  const begins = range(isDriven ? startSteps + 1 : 1);
  const responses = begins.flatMap((begin) =>
    range(gain.right.columns).map((j) => ({
      begin,
      at: affineResponse(basis, gain, gain.right.pickColumns([j]).scaled(1 / scale), begin),
    })),
  );
  const termsUpTo = (t: number): number => t * responses.length * gain.left.rows;
  const isAffordable = (t: number): boolean =>
    termsUpTo(t) <= MOST_TERMS && termsUpTo(t) * count <= MOST_FACTORS;
  const last = Math.min(gain.horizon, startSteps + order + stepsToDecay(loop, FIRST_DECAY));
  if (!isAffordable(last)) {
    throw new InputError(
      `"${gain.name}" needs ${figure(termsUpTo(last), 2)} terms over ${last} steps, in ${count} variables, which is too many (the limits are ${MOST_TERMS} terms, and ${figure(MOST_FACTORS)} terms times variables). Give it a shorter "horizon", lower the law's order or steps, sample more slowly, or damp the plant with "feedback".`,
    );
  }
  // Under constant taps, the gain from the disturbance only grows with time.
  const isRising = isDriven && startSteps === 0;
  const early = Math.min(last, startSteps + order + FIRST_STEPS);
  const firstSteps = [
    ...range(early + 1),
    ...logSpaced(early || 1, last || 1, SPREAD_STEPS).map(Math.round),
    last,
  ];
  const steps = range(gain.left.rows).map(
    () => new Set(isRising ? [last] : firstSteps.filter((t) => t <= last)),
  );

  function partOf(signal: number): Part {
    const times = [...steps[signal]].sort(ascending).slice(isRising ? -1 : 0);
    const terms: AffineRow[] = [];
    const sums = times.map((): number[] => []);
    const termAt = (at: (t: number) => Matrix, t: number): number =>
      terms.push(at(t).data.subarray(signal * (count + 1), (signal + 1) * (count + 1))) - 1;
    for (const { begin, at } of responses) {
      // The response to the first steady impulse stands for those to all later ones.
      const isRepeated = isDriven && begin === startSteps;
      const lags = isRepeated
        ? range(largest(times) + 1 - begin).map((lag) => termAt(at, begin + lag))
        : [];
      times.forEach((t, k) => {
        if (t >= begin)
          sums[k] = sums[k].concat(isRepeated ? lags.slice(0, t + 1 - begin) : termAt(at, t));
      });
    }
    return absoluteSums(terms, sums, level, sharedCount);
  }
  const parts = steps.map((): Part | null => null);
  return {
    parts: () => steps.map((_, signal) => (parts[signal] ??= partOf(signal))),
    tighten(law, allowed) {
      const { value, byStep } = measurePeak(loop, law, gain);
      byStep.forEach((curve, signal) => {
        const isNew = (t: number): boolean =>
          curve[t] > allowed && !steps[signal].has(t) && isAffordable(t);
        const worst = localMaxima(curve).slice(0, NEW_STEPS);
        for (const t of worst.flatMap((top) => [top - 1, top, top + 1]).filter(isNew)) {
          steps[signal].add(t);
          parts[signal] = null;
        }
      });
      return { value, hasGrown: parts.includes(null) };
    },
  };
}
