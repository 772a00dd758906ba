// Lagrange multipliers as the convex combination of cuts that comes nearest to a zero gradient.
import { attempt } from '../../base/errors.ts';
import { smallest, sum } from '../../base/numbers.ts';
import { solve } from '../../linalg/lu.ts';
import { Matrix, timesOwnTranspose } from '../../linalg/matrix.ts';

/** To first order, a step d leaves γ at 1 − slack + gradientᵀ·d times its value, or more. */
export interface Cut {
  readonly slack: number;
  readonly gradient: Matrix;
}

/** The weighted mean of the cuts is a cut too. */
export interface Combination<Kind extends Cut> extends Cut {
  readonly cuts: readonly Kind[];
  /** Positive, with a sum of 1. */
  readonly weights: readonly number[];
  /** slack + reach·‖gradient‖²/2. No step d lowers the model by more than this plus ‖d‖²/(2·reach). */
  readonly promise: number;
}

export interface CutSearch {
  readonly reach: number;
  /** A promise below this needs no more digits. */
  readonly negligible: number;
  /** The share by which the promise may exceed the least. */
  readonly accuracy: number;
  readonly shouldStop?: () => boolean;
}

/** Keeps the equations regular where gradients depend on each other. */
const RIDGE = 1e-13;
const MAX_CUTS = 1500;

function combination<Kind extends Cut>(
  cuts: Kind[],
  weights: number[],
  reach: number,
): Combination<Kind> {
  const slack = sum(cuts.map((cut, j) => weights[j] * cut.slack));
  const gradient = Matrix.beside(...cuts.map((cut) => cut.gradient)).times(Matrix.column(weights));
  return { cuts, weights, slack, gradient, promise: slack + (reach * gradient.norm() ** 2) / 2 };
}

/** The best weights of any sign. */
function affineWeights(cuts: readonly Cut[], reach: number): number[] | undefined {
  const gram = timesOwnTranspose(Matrix.stacked(...cuts.map(({ gradient }) => gradient.T)));
  const ones = Matrix.build(cuts.length, 1, () => 1);
  const equations = Matrix.blocks([
    [gram.shifted(RIDGE * (gram.maxAbs() || 1)), ones],
    [ones.T, 0],
  ]);
  const right = Matrix.column([...cuts.map(({ slack }) => -slack / reach), 1]);
  return attempt(() => Array.from(solve(equations, right).data.subarray(0, -1)));
}

/** Moves toward the best weights, and drops each cut whose weight reaches zero on the way. */
function withCut<Kind extends Cut>(
  now: Combination<Kind>,
  cut: Kind,
  reach: number,
): Combination<Kind> {
  let [cuts, weights] = [
    [...now.cuts, cut],
    [...now.weights, 0],
  ];
  for (;;) {
    const aim = affineWeights(cuts, reach);
    if (!aim) return now;
    if (aim.every((weight) => weight > 0)) return combination(cuts, aim, reach);
    const room = weights.map((weight, j) =>
      aim[j] > 0 ? Infinity : weight / (weight - aim[j] || 1),
    );
    const share = smallest(room);
    const dropped = room.indexOf(share);
    weights = weights
      .map((weight, j) => weight + share * (aim[j] - weight))
      .filter((_, j) => j !== dropped);
    cuts = cuts.filter((_, j) => j !== dropped);
  }
}

/**
 * Minimizes the promise by Wolfe's method for the nearest point of a polytope. `highCuts` gives some cuts
 * with the one that is highest after a step, which is −reach·gradient at the end. If it ends early, the
 * promise is too high, never too low.
 */
export function bestCombination<Kind extends Cut>(
  dimension: number,
  highCuts: (step: Matrix) => Kind[],
  { reach, negligible, accuracy, shouldStop }: CutSearch,
): Combination<Kind> {
  const lowering = ({ slack, gradient }: Cut, { gradient: mean }: Cut): number =>
    slack + reach * (gradient.T.times(mean).data[0] - mean.norm() ** 2 / 2);
  let best = combination(highCuts(Matrix.zeros(dimension, 1)).slice(0, 1), [1], reach);
  for (let added = 1; added < MAX_CUTS && best.promise > negligible && !shouldStop?.();) {
    const before = best;
    for (const cut of highCuts(best.gradient.scaled(-reach))) {
      if (lowering(cut, best) >= (1 - accuracy) * best.promise) continue;
      const next = withCut(best, cut, reach);
      if (next.promise < best.promise) best = next;
      added++;
    }
    if (best === before) break;
  }
  return best;
}
