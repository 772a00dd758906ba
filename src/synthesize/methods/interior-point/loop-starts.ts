// Diagonal controllers to start from, drawn from the diagonals of the full-order ones.
import { attempt } from '../../../base/errors.ts';
import { logSpaced, range, sum } from '../../../base/numbers.ts';
import { abs, complex } from '../../../linalg/complex.ts';
import { Matrix } from '../../../linalg/matrix.ts';
import { leastSquares } from '../../../linalg/qr.ts';
import { balancedBy, type Balanced } from '../../../lti/balanced-reduction.ts';
import { closeLoop } from '../../../lti/generalized-plant.ts';
import { controllabilityGramian, observabilityGramian } from '../../../lti/gramians.ts';
import { diagonalOf, parallel } from '../../../lti/interconnect.ts';
import { channels, stateCount, type ContinuousSystem } from '../../../lti/state-space.ts';
import { prepareSweep } from '../../../lti/sweep.ts';
import { reductions } from '../../closed-loop-reduction.ts';
import { FAINT, type FixedOrderProblem } from '../../fixed-order-starts.ts';
import { stabilizes } from '../../tuner/loops.ts';
import { wellConditioned } from '../reduced-parametrization.ts';

const diagonalEntries = (K: ContinuousSystem): ContinuousSystem[] =>
  range(K.D.rows).map((loop) => channels(K, [loop], [loop]));

/** Each with its states ranked by their part in the closed loop, or on their own where that is unstable. */
function ranked({ plants }: FixedOrderProblem, entries: ContinuousSystem[]): Balanced<null>[] {
  const K = diagonalOf(...entries);
  if (!stabilizes(plants, K))
    return entries.map((entry) => ({ system: wellConditioned(entry), hankelSingularValues: [] }));
  const loop = closeLoop(plants[0], K);
  const [P, Q] = [controllabilityGramian(loop), observabilityGramian(loop)];
  return entries.map((entry, k) => {
    const first = stateCount(plants[0].system) + sum(entries.slice(0, k).map(stateCount));
    const own = [first, first + stateCount(entry)] as const;
    return balancedBy(entry, P.slice(own, own), Q.slice(own, own));
  });
}

/** Shares the states evenly. What is left over goes to the loops whose next state matters most. */
export function sharedStates(problem: FixedOrderProblem, order: number): number[] {
  const loops = range(problem.plants[0].controls);
  const each = Math.floor(order / loops.length);
  const guide = problem.guides.at(0);
  const entries = guide && attempt(() => ranked(problem, diagonalEntries(guide)));
  const need = (loop: number): number => entries?.[loop].hankelSingularValues.at(each) ?? 0;
  const favoured = [...loops].sort((a, b) => need(b) - need(a)).slice(0, order % loops.length);
  return loops.map((loop) => each + Number(favoured.includes(loop)));
}

function filledUp(K: ContinuousSystem, order: number): ContinuousSystem {
  const missing = order - stateCount(K);
  const B = Matrix.build(missing, 1, () => FAINT);
  const A = Matrix.diagonal(range(missing).map((k) => -1 - k));
  return parallel(K, { A, B, C: B.T, D: Matrix.zeros(1), Ts: null });
}

/** `orders` are the states of each loop. */
export const reducedDiagonals = (
  problem: FixedOrderProblem,
  orders: readonly number[],
): ContinuousSystem[] =>
  problem.guides.flatMap((guide) => {
    const entries = attempt(() => ranked(problem, diagonalEntries(guide)));
    const reduced = entries?.map((entry, loop) =>
      reductions(entry.system, orders[loop]).map((K) => filledUp(K, orders[loop])),
    );
    // The truncation is last, and always exists.
    return reduced
      ? [0, -1].map((at) => diagonalOf(...reduced.flatMap((ways) => ways.at(at) ?? [])))
      : [];
  });

/** Of the scaled plant: the crossover frequencies tried. A fit spans this factor to each side of one. */
const CENTRES = logSpaced(1e-3, 1e2, 16);
const BAND = 4;
const POINTS = 12;
/** The integrator's zero is put this factor below the centre: the full-order controller need not have one. */
const INTEGRAL_BELOW = 20;

/** k_i/s + c/(s + a) + d, whose c and d are fitted to K by least squares in the relative error. */
function fittedPid(K: ContinuousSystem, centre: number): ContinuousSystem {
  const a = BAND * centre;
  const frequencies = logSpaced(centre / BAND, a, POINTS);
  const response = prepareSweep(K)(frequencies.map((w) => complex(0, w)));
  const rows = frequencies.flatMap((w, k) => {
    const [re, im] = response.subarray(2 * k);
    const [size, lag] = [abs(complex(re, im)) || 1, a / (a ** 2 + w ** 2)];
    return [
      [a * lag, 1, re],
      [-w * lag, 0, im],
    ].map((row) => row.map((value) => value / size));
  });
  const table = Matrix.from(rows);
  const [lagged, direct] = leastSquares(table.slice([0], [0, 2]), table.slice([0], [2])).data;
  return {
    A: Matrix.diagonal([0, -a]),
    B: Matrix.column([1, 1]),
    C: Matrix.row([((lagged + direct) * centre) / INTEGRAL_BELOW, lagged * a]),
    D: Matrix.row([direct]),
    Ts: null,
  };
}

export const fittedPids = ({ guides }: FixedOrderProblem): ContinuousSystem[] =>
  guides.flatMap((guide) =>
    CENTRES.flatMap(
      (centre) =>
        attempt(() => diagonalOf(...diagonalEntries(guide).map((K) => fittedPid(K, centre)))) ?? [],
    ),
  );
