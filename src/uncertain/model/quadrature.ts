// Integrals over an uncertainty set, by nested Gauss rules. With equations, the integral runs over the first
// parameters, and the last ones follow from them.
import { attempt, InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { gaussRule } from '../../linalg/gauss-rule.ts';
import { solve } from '../../linalg/lu.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { violationAt } from '../../sos/domain.ts';
import type { Point } from './formulas.ts';
import type { SearchSet } from './search.ts';

export interface Node {
  readonly point: Point;
  /** In the parameters' own units. */
  readonly weight: number;
}

const [MOST_PER_AXIS, LEAST_PER_AXIS, MOST_DIMENSIONS] = [48, 3, 8];
const [SCAN, HALVINGS, NEWTON_STEPS, INSIDE] = [32, 30, 80, 1e-10];

/** Completes a point by Newton's method from the top of the other ranges, and so takes their largest solution. */
function completer({ domain }: SearchSet): (free: Point) => Point | undefined {
  const { variables, zero } = domain;
  const first = variables - zero.length;
  const slopes = zero.map((h) => zero.map((_, k) => h.derivative(first + k)));
  return (free) => {
    let point = [...free, ...zero.map(() => 1)];
    for (let step = 0; step < NEWTON_STEPS && zero.length > 0; step++) {
      const J = Matrix.from(slopes.map((row) => row.map((slope) => slope.at(point).data[0])));
      const move = attempt(() => solve(J, Matrix.column(zero.map((h) => h.at(point).data[0]))));
      if (!move?.isFinite()) break;
      point = point.map((value, k) => (k < first ? value : value - move.data[k - first]));
      if (move.maxAbs() < Number.EPSILON) break;
    }
    return violationAt(domain, point) <= INSIDE ? point : undefined;
  };
}

/** The pieces of [−reach, reach] on which `isInside` holds. */
function piecesOf(reach: number, isInside: (value: number) => boolean): [number, number][] {
  const marks = range(SCAN + 1).map((k) => reach * ((2 * k) / SCAN - 1));
  const inside = marks.map(isInside);
  const edge = (from: number, to: number | undefined): number => {
    for (let step = 0; to !== undefined && step < HALVINGS; step++) {
      const middle: number = (from + to) / 2;
      if (isInside(middle)) from = middle;
      else to = middle;
    }
    return from;
  };
  const starts = marks.flatMap((mark, k) =>
    inside[k] && !inside[k - 1] ? [edge(mark, marks[k - 1])] : [],
  );
  const ends = marks.flatMap((mark, k) =>
    inside[k] && !inside[k + 1] ? [edge(mark, marks.at(k + 1))] : [],
  );
  return starts.map((start, k) => [start, ends[k]]);
}

/** About `count` nodes. The rule is exact for polynomials on a box, and slower to converge where constraints make corners. */
export function quadratureOn(set: SearchSet, count: number): Node[] {
  const { parameters, shape, nonNegative = [], zero = [] } = set.region;
  const dimensions = parameters.length - zero.length;
  if (dimensions < 1 || dimensions > MOST_DIMENSIONS)
    throw new InputError(
      `The cost is an integral over ${dimensions} parameters, and must be one over 1 to ${MOST_DIMENSIONS}.`,
    );
  const perAxis = Math.max(
    LEAST_PER_AXIS,
    Math.min(
      Math.floor(count ** (1 / dimensions)),
      Math.ceil(MOST_PER_AXIS * Math.min(1, count / 2000) ** 0.25),
    ),
  );
  const isCut = nonNegative.length + zero.length > 0;
  // A sine takes the square roots out of the ends of a round set.
  const isRound = (axis: number): boolean =>
    zero.length > 0 || ((shape === 'ball' || isCut) && axis < dimensions - 1);
  const [plain, complete] = [gaussRule(perAxis), completer(set)];
  const round = plain.map(({ at, weight }) => ({
    at: Math.sin((Math.PI * at) / 2) ** 2,
    weight: (weight * Math.PI * Math.sin(Math.PI * at)) / 2,
  }));
  function nodesAfter(head: Point, volume: number): Node[] {
    const axis = head.length;
    if (axis === dimensions) {
      const point = isCut ? complete(head) : head;
      return point ? [{ point, weight: volume }] : [];
    }
    const reach = shape === 'ball' ? Math.sqrt(Math.max(0, 1 - Math.hypot(...head) ** 2)) : 1;
    const pieces =
      isCut && axis === dimensions - 1
        ? piecesOf(reach, (value) => complete([...head, value]) !== undefined)
        : [[-reach, reach]];
    const unit = (parameters[axis].high - parameters[axis].low) / 2;
    return pieces.flatMap(([from, to]) =>
      (isRound(axis) ? round : plain).flatMap(({ at, weight }) =>
        nodesAfter([...head, from + at * (to - from)], volume * weight * (to - from) * unit),
      ),
    );
  }
  const nodes = nodesAfter([], 1).filter(({ weight }) => weight > 0);
  if (nodes.length > 0) return nodes;
  throw new InputError(
    'The set has no volume to integrate over: narrow the ranges to it, and list last the parameters that its equations determine.',
  );
}
