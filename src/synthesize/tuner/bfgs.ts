// BFGS with a weak Wolfe line search, which also copes with kinks (Lewis and Overton), projected on a box.
import { clamp, largest } from '../../base/numbers.ts';
import { Matrix } from '../../linalg/matrix.ts';
import type { Evaluation } from '../../specify/structures/structure.ts';

export interface BoxProblem {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  evaluate(x: readonly number[]): Evaluation;
  /** A costlier test, made only of steps that would otherwise be taken. */
  isAdmissible(x: readonly number[]): boolean;
}

export interface BfgsSettings {
  readonly maxSteps: number;
  /** Ends once a few steps together gain less than this. */
  readonly tolerance: number;
  /** From an earlier run on a like problem. It is updated in place. */
  readonly inverseHessian?: Matrix;
  readonly shouldStop?: () => boolean;
}

export interface BfgsResult {
  readonly status: 'converged' | 'stalled' | 'out-of-steps' | 'stopped';
  readonly x: readonly number[];
  readonly value: number;
  readonly inverseHessian?: Matrix;
}

const SUFFICIENT_DECREASE = 1e-4;
const CURVATURE = 0.9;
const MAX_TRIALS = 20;
const PROGRESS_WINDOW = 6;
const FIRST_STEP = 0.1;

interface Point {
  readonly x: readonly number[];
  readonly value: number;
  readonly gradient: readonly number[];
}

function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

const applied = (H: Matrix, x: readonly number[]): number[] =>
  Array.from(H.times(Matrix.column(x)).data);

function lineSearch(
  problem: BoxProblem,
  from: Point,
  direction: readonly number[],
): Point | undefined {
  const slope = dot(from.gradient, direction);
  if (!(slope < 0)) return undefined;
  const longest =
    1 / largest(direction.map((step, k) => Math.abs(step) / Math.max(1, Math.abs(from.x[k]) / 2)));
  let [short, long, t] = [0, Infinity, Math.min(1, longest)];
  let accepted: Point | undefined;
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const x = from.x.map((start, k) =>
      clamp(start + t * direction[k], problem.lower[k], problem.upper[k]),
    );
    const evaluation = problem.evaluate(x);
    const rise = evaluation.value - from.value;
    if (rise <= SUFFICIENT_DECREASE * t * slope && problem.isAdmissible(x)) {
      accepted = { x, value: evaluation.value, gradient: evaluation.gradient() };
      const moving = direction.map((step, k) =>
        x[k] > problem.lower[k] && x[k] < problem.upper[k] ? step : 0,
      );
      if (dot(accepted.gradient, moving) >= CURVATURE * slope || t >= longest) break;
      short = t;
      t = long < Infinity ? (short + long) / 2 : Math.min(3 * t, longest);
    } else {
      long = t;
      const parabola = (-slope * t * t) / (2 * (rise - slope * t));
      t = short === 0 && rise > 0 ? clamp(parabola, t / 10, t / 2) : (short + long) / 2;
    }
  }
  return accepted;
}

function update(H: Matrix, s: readonly number[], y: readonly number[]): void {
  const Hy = applied(H, y);
  const rho = 1 / dot(s, y);
  const gain = rho * (1 + rho * dot(y, Hy));
  for (let i = 0, at = 0; i < s.length; i++) {
    const [bySi, byHyi] = [gain * s[i] - rho * Hy[i], rho * s[i]];
    for (let j = 0; j < s.length; j++) H.data[at++] += bySi * s[j] - byHyi * Hy[j];
  }
}

/** Minimizes from an admissible start. Every point that it passes is admissible. */
export function minimize(
  problem: BoxProblem,
  start: readonly number[],
  settings: BfgsSettings,
): BfgsResult {
  const first = problem.evaluate(start);
  if (!Number.isFinite(first.value)) return { status: 'stalled', x: start, value: first.value };
  let point: Point = { x: start, value: first.value, gradient: first.gradient() };
  let H = settings.inverseHessian;
  const values = [point.value];
  const ended = (status: BfgsResult['status']): BfgsResult => ({
    status,
    x: point.x,
    value: point.value,
    inverseHessian: H,
  });
  for (let step = 0; step < settings.maxSteps; step++) {
    if (settings.shouldStop?.()) return ended('stopped');
    const { x, gradient } = point;
    const isBlocked = (k: number, move: number): boolean =>
      (move <= 0 && x[k] <= problem.lower[k]) || (move >= 0 && x[k] >= problem.upper[k]);
    const freePart = (vector: readonly number[]): number[] =>
      vector.map((value, k) => (isBlocked(k, -gradient[k]) ? 0 : value));
    const downhill = freePart(gradient.map((value) => -value));
    const steepest = FIRST_STEP / Math.sqrt(dot(downhill, downhill));
    const direction = H
      ? freePart(applied(H, downhill))
      : downhill.map((value) => steepest * value);
    const next = lineSearch(
      problem,
      point,
      direction.map((move, k) => (isBlocked(k, move) ? 0 : move)),
    );
    if (!next) {
      if (!H) return ended('stalled');
      H = undefined;
      continue;
    }
    const s = next.x.map((value, k) => value - x[k]);
    const y = freePart(next.gradient.map((value, k) => value - gradient[k]));
    if (dot(s, y) > Number.EPSILON * Math.sqrt(dot(s, s) * dot(y, y))) {
      H ??= Matrix.identity(s.length).scaled(dot(s, s) / dot(s, y));
      update(H, s, y);
    }
    point = next;
    values.push(point.value);
    if ((values.at(-1 - PROGRESS_WINDOW) ?? Infinity) - point.value < settings.tolerance)
      return ended('converged');
  }
  return ended('out-of-steps');
}
