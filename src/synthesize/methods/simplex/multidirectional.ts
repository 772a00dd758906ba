// Torczon's multidirectional search (thesis algorithm 3.6), with the early rejection of appendix D.
import { attempt } from '../../../base/errors.ts';
import { range } from '../../../base/numbers.ts';
import type { Random } from '../../../base/random.ts';
import { solve } from '../../../linalg/lu.ts';
import { Matrix } from '../../../linalg/matrix.ts';
import { qr } from '../../../linalg/qr.ts';

export type Point = readonly number[];

export interface Vertex {
  readonly x: Point;
  readonly value: number;
}

export interface Cost {
  /** Infinite where x is not allowed. */
  readonly value: (x: Point) => number;
  /** Cheap, and never above `value`. It may sharpen with each value that is taken. */
  readonly bound?: (x: Point) => number;
}

export interface SearchSettings {
  readonly random: Random;
  /** Asked before each value is taken. */
  readonly isOver: (best: Vertex) => boolean;
  readonly onBetter?: (best: Vertex) => void;
}

/** The thesis's α and β. */
const [EXPANSION, CONTRACTION] = [2, 0.5];
/** Edge lengths, for parameters in which a step of 1 is large. */
const [FIRST_EDGE, LEAST_EDGE, LONGEST_EDGE] = [0.1, 1e-7, 10];
/** A simplex is given up after so many contractions, or steps of any kind. */
const [MAX_CONTRACTIONS, MAX_STEPS] = [3, 12];
/** The next one starts this many times as large as the last step that gained. */
const REGROWTH = 2;
/** The search has stalled when so many simplices together gain less than this share. */
const [PATIENCE, LEAST_GAIN] = [60, 1e-4];
/** Some edges follow the way made since so many simplices ago. */
const MEMORIES = [1, 4, 16];
/** And each simplex that gains makes the later ones so much longer, along the way of the last few. */
const [STRETCH, STRETCH_MEMORY] = [1.5, 4];
const MAX_SIMPLICES = 5000;

const along = (from: Point, to: Point, factor: number): Point =>
  from.map((value, k) => value + factor * (to[k] - value));

/** The lowest of the points, if it is below `level`. One whose bound shows that it is not is never evaluated. */
function lowestBelow(
  { value, bound = () => -Infinity }: Cost,
  points: readonly Point[],
  level: number,
  isOver: () => boolean = () => false,
): Vertex | undefined {
  let lowest: Vertex | undefined;
  const ranked = points.map((x) => ({ x, least: bound(x) })).filter(({ least }) => least < level);
  for (const [place, { x, least }] of ranked.sort((a, b) => a.least - b.least).entries()) {
    const toBeat = lowest?.value ?? level;
    if (least >= toBeat || isOver()) break;
    if (place > 0 && bound(x) >= toBeat) continue;
    const found = value(x);
    if (found < toBeat) lowest = { x, value: found };
  }
  return lowest;
}

export interface Simplex {
  readonly best: Vertex;
  readonly others: readonly Point[];
}

/** One reflection, expansion or contraction about the best vertex. */
export function simplexStep(
  cost: Cost,
  { best, others }: Simplex,
  isOver?: () => boolean,
): Simplex & { readonly growth: number } {
  function moved(factor: number, level: number): Simplex & { isLower: boolean } {
    const points = others.map((x) => along(best.x, x, factor));
    const lowest = lowestBelow(cost, points, level, isOver);
    return lowest
      ? { best: lowest, others: points.map((x) => (x === lowest.x ? best.x : x)), isLower: true }
      : { best, others: points, isLower: false };
  }
  const reflected = moved(-1, best.value);
  if (!reflected.isLower) return { ...moved(CONTRACTION, best.value), growth: CONTRACTION };
  const expanded = moved(-EXPANSION, reflected.best.value);
  return expanded.isLower ? { ...expanded, growth: EXPANSION } : { ...reflected, growth: 1 };
}

/** The image under `shape` of a right-angled simplex, whose first edges span the `ways` and whose others are random. */
function simplexAt(best: Vertex, shape: Matrix, ways: readonly Matrix[], random: Random): Simplex {
  const n = best.x.length;
  const drawn = Matrix.build(n, n, (i, j) => (j < ways.length ? ways[j].data[i] : random.normal()));
  const edges = shape.times(qr(drawn, { pivot: false }).timesQ(Matrix.identity(n)));
  return { best, others: range(n).map((j) => best.x.map((value, i) => value + edges.get(i, j))) };
}

/** The shape, longer along a way in its own coordinates, at the same volume. */
function stretched(shape: Matrix, way: Matrix): Matrix {
  const unit = way.scaled(1 / way.norm());
  return shape
    .plus(shape.times(unit).times(unit.T), STRETCH - 1)
    .scaled(STRETCH ** (-1 / shape.rows));
}

/**
 * Minimizes without derivatives. One simplex shrinks onto a kink that is no minimum, since its edges keep
 * their directions, so it is laid anew whenever it has contracted a few times. The result need not be a
 * local minimum even so.
 */
export function multidirectionalSearch(
  cost: Cost,
  start: Vertex,
  { random, isOver, onBetter }: SearchSettings,
): Vertex {
  const trail = [start];
  const back = (count: number): Vertex => trail[Math.max(0, trail.length - 1 - count)];
  let [best, edge, shape] = [start, FIRST_EDGE, Matrix.identity(start.x.length)];
  function waySince({ x }: Vertex): Matrix[] {
    const way = Matrix.build(x.length, 1, (i) => best.x[i] - x[i]);
    const own = attempt(() => solve(shape, way));
    return own && own.norm() > 0 ? [own] : [];
  }
  while (trail.length <= MAX_SIMPLICES && !isOver(best)) {
    const ways = [...new Set(MEMORIES.map(back))].flatMap(waySince);
    let simplex = simplexAt(best, shape.scaled(edge), ways, random);
    let [contractions, stride] = [0, 0];
    for (let step = 0; step < MAX_STEPS && contractions < MAX_CONTRACTIONS; step++) {
      const next = simplexStep(cost, simplex, () => isOver(best));
      edge *= next.growth;
      if (next.best !== best) {
        stride = edge;
        onBetter?.(next.best);
      }
      [simplex, best] = [next, next.best];
      contractions += Number(next.growth < 1);
    }
    if (best !== back(0)) shape = waySince(back(STRETCH_MEMORY)).reduce(stretched, shape);
    edge = Math.min(LONGEST_EDGE, REGROWTH * (stride || edge));
    if (edge < LEAST_EDGE) edge = FIRST_EDGE;
    trail.push(best);
    const gain = back(PATIENCE).value - best.value;
    if (trail.length > PATIENCE && !(gain > LEAST_GAIN * Math.abs(best.value))) break;
  }
  return best;
}
