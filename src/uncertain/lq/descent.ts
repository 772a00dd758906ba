// Descent on the true cost, with its gradient from two Lyapunov equations at each node. An unstable start
// is cured by discounting: the poles are drawn in, one circle after another.
import { attempt, NoResultError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { largest, range, sum } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { seededRandom } from '../../base/random.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { solveDiscreteLyapunov } from '../../linalg/sylvester.ts';
import { keyOf, valueAt } from '../../sos/monomials.ts';
import { known, Polynomial, type Term } from '../../sos/polynomial.ts';
import type { Evaluation } from '../../specify/structures/structure.ts';
import { minimize } from '../../synthesize/tuner/bfgs.ts';
import type { Frozen, LqProblem } from './problem.ts';
import { closedAt, costMatrix, radiusAt, traceOf } from './true-cost.ts';

const [STEPS, STEPS_PER_CIRCLE, CIRCLES, STARTS, GUARD_ROUNDS] = [400, 25, 60, 4, 6];
const TOLERANCE = 1e-10;
/** The share of the integral that is given to points which only keep the loop stable there. */
const GUARD_SHARE = 1e-6;
/** Every state costs, and starts, at least this share of the others, so that no pole goes unseen. */
const [FLOOR, STABILIZING_FLOOR] = [1e-9, 1e-3];

const floored = (matrix: Matrix, share: number): Matrix => {
  const diagonal = matrix.diagonalEntries();
  return matrix.plus(
    Matrix.diagonal(diagonal.map((value) => share * (value || largest(diagonal)))),
  );
};

function descended(
  problem: LqProblem,
  given: readonly Frozen[],
  start: Polynomial,
  radius: number,
  { shouldStop }: Monitor,
): Polynomial {
  const { R, gainBasis } = problem;
  const share = radius > 1 ? STABILIZING_FLOOR : FLOOR;
  const [X0, nodes] = [
    floored(problem.X0, share),
    given.map((node) => ({ ...node, Q: floored(node.Q, share) })),
  ];
  const { rows, columns } = start;
  /** The cost, and on request each node's gradient and curvature by K. */
  function survey(gain: Polynomial): {
    cost: number;
    slopes: () => { slope: Matrix; curvature: Matrix }[];
  } {
    const matrices = nodes.map((node) => costMatrix(node, gain, R, radius));
    const slopes = (): { slope: Matrix; curvature: Matrix }[] =>
      nodes.map((node, k) => {
        const [K, G, { B, C }] = [gain.at(node.point), matrices[k] ?? node.Q, node];
        const closed = closedAt(node, K);
        const X = attempt(() => solveDiscreteLyapunov(closed.scaled(1 / radius), X0)) ?? X0;
        const pull = B.T.times(G).scaled(1 / radius ** 2);
        const [effort, seen] = [R.plus(pull.times(B)), C.times(X, C.T)];
        return {
          slope: R.times(K, C)
            .plus(pull.times(closed))
            .times(X, C.T)
            .scaled(2 * node.weight),
          curvature: Matrix.build(
            rows,
            columns,
            (i, j) => node.weight * effort.get(i, i) * seen.get(j, j),
          ),
        };
      });
    return {
      cost: sum(matrices.map((G, k) => (G ? nodes[k].weight * traceOf(X0, G) : Infinity))),
      slopes,
    };
  }
  const first = survey(start);
  if (first.cost === Infinity) return start;
  const curvature = first
    .slopes()
    .reduce((all, one) => all.plus(one.curvature), Matrix.zeros(rows, columns));
  const units = curvature.map((value) => (value > 0 ? Math.sqrt(first.cost / value) : 1));
  const size = rows * columns;
  const gainOf = (x: readonly number[]): Polynomial =>
    new Polynomial(
      rows,
      columns,
      gainBasis.map((monomial, k): Term => [
        monomial,
        units.map((unit, i, j) => unit * x[k * size + i * columns + j]),
      ]),
    );
  const coefficients = new Map(
    start.terms.map(([monomial, value]) => [keyOf(monomial), known(value)]),
  );
  const x0 = gainBasis.flatMap((monomial) =>
    range(size).map((at) => (coefficients.get(keyOf(monomial))?.data[at] ?? 0) / units.data[at]),
  );
  function evaluate(x: readonly number[]): Evaluation {
    const { cost, slopes } = survey(gainOf(x));
    const gradient = (): number[] => {
      const all = slopes();
      return gainBasis.flatMap((monomial) => {
        const total = all.reduce(
          (own, { slope }, k) => own.plus(slope, valueAt(monomial, nodes[k].point)),
          Matrix.zeros(rows, columns),
        );
        return range(size).map((at) => (total.data[at] * units.data[at]) / cost);
      });
    };
    return { value: Math.log(cost), gradient };
  }
  const [lower, upper] = [-Infinity, Infinity].map((end) => x0.map(() => end));
  const maxSteps = radius > 1 ? STEPS_PER_CIRCLE : STEPS;
  return gainOf(
    minimize({ lower, upper, evaluate, isAdmissible: () => true }, x0, {
      maxSteps,
      tolerance: TOLERANCE,
      shouldStop,
    }).x,
  );
}

const radiusOn = (nodes: readonly Frozen[], gain: Polynomial): number =>
  largest(nodes.map((node) => radiusAt(node, gain)));

function stabilizedOn(
  problem: LqProblem,
  nodes: readonly Frozen[],
  start: Polynomial,
  monitor: Monitor,
): Polynomial {
  const even = nodes.map((node) => ({ ...node, weight: 1 }));
  const random = seededRandom(1);
  const { A, B, C } = nodes[0];
  const unit = Matrix.build(
    start.rows,
    start.columns,
    (i, j) => A.norm() / (B.slice([0], [i, i + 1]).norm() * C.slice([j, j + 1]).norm() || Infinity),
  );
  let best = Infinity;
  for (const trial of range(STARTS)) {
    let gain =
      trial === 0 ? start : Polynomial.of(unit.map((size) => (size * random.normal()) / STARTS));
    let [reached, room] = [radiusOn(nodes, gain), 0.1];
    for (
      let circle = 0;
      circle < CIRCLES && reached >= 1 && room > 1e-5 && !monitor.shouldStop?.();
      circle++
    ) {
      monitor.onProgress?.({
        stage: `Searching for a stabilizing gain: poles within ${figure(reached, 5)}`,
      });
      const next = descended(problem, even, gain, reached * (1 + room), monitor);
      const radius = radiusOn(nodes, next);
      if (radius > reached * (1 - room / 4)) room /= 3;
      if (radius < reached) [gain, reached] = [next, radius];
    }
    if (reached < 1) return gain;
    best = Math.min(best, reached);
  }
  throw new NoResultError(
    `No stabilizing gain was found: the best leaves a pole of size ${figure(best, 5)}. Narrow the set, raise "gainDegree", or give a "gain" to start from.`,
  );
}

/** A gain that is stable wherever a search of the set looks; with `descends`, at a local minimum of the true cost. */
export function searchedGain(problem: LqProblem, descends: boolean, monitor: Monitor): Polynomial {
  const { set, coarse, at, formulas } = problem;
  const guard = GUARD_SHARE * sum(coarse.map(({ weight }) => weight));
  const edge = set.samples.slice(0, 1 + 2 ** Math.min(set.domain.variables, 5));
  const nodes = [
    ...coarse,
    ...edge.map((point) => ({ ...at(point), weight: guard / edge.length })),
  ].map((node) => (node.weight > 0 ? node : { ...node, weight: guard / coarse.length }));
  let gain = problem.given ?? new Polynomial(formulas.B[0].length, formulas.C.length);
  for (let round = 0; round < GUARD_ROUNDS; round++) {
    gain = stabilizedOn(problem, nodes, gain, monitor);
    if (descends) {
      monitor.onProgress?.({ stage: 'Descending on the true cost' });
      gain = descended(problem, nodes, gain, 1, monitor);
    }
    const worst = set.worst((point) => radiusAt(at(point), gain));
    if (worst.value < 1) return gain;
    nodes.push({ ...at(worst.point), weight: guard * 10 ** round });
  }
  throw new NoResultError(
    'No gain was found that is stable throughout the set: narrow the set, or raise "gainDegree".',
  );
}
