// BFGS with a weak Wolfe line search, which also copes with kinks (Lewis and Overton), projected on a box.
import { clamp, dot, largest } from '../../base/numbers.ts';
import { applied, Matrix } from '../../linalg/matrix.ts';
import type { Evaluation } from '../../specify/structures/structure.ts';

export interface BoxProblem {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  evaluate(x: readonly number[]): Evaluation;
  /** A costlier test. It is made once in a run of steps, and of each step only where that fails. */
  isAdmissible(x: readonly number[]): boolean;
}

export interface BfgsSettings {
  readonly maxSteps: number;
  /** Ends once a few steps together gain less than this. */
  readonly tolerance: number;
  /** From an earlier run on a like problem. */
  readonly inverseHessian?: Matrix;
  readonly shouldStop?: () => boolean;
}

export interface BfgsResult {
  readonly status: 'converged' | 'stalled' | 'out-of-steps' | 'stopped';
  readonly x: readonly number[];
  readonly value: number;
  /** The start's value less this one. */
  readonly gain: number;
  readonly inverseHessian?: Matrix;
}

const SUFFICIENT_DECREASE = 1e-4;
const CURVATURE = 0.9;
const MAX_TRIALS = 20;
const PROGRESS_WINDOW = 6;
const FIRST_STEP = 0.1;
/** So many steps are taken on trust at first, and twice as many each time that it was justified. */
const TRUSTED_STEPS = 8;
const MOST_TRUSTED_STEPS = 32;

interface Point {
  readonly x: readonly number[];
  readonly value: number;
  readonly gradient: readonly number[];
}

const isBlocked = (problem: BoxProblem, x: readonly number[], k: number, move: number): boolean =>
  (move <= 0 && x[k] <= problem.lower[k]) || (move >= 0 && x[k] >= problem.upper[k]);

/** The vector without the parameters that the gradient presses against a bound. */
const freePart = (
  problem: BoxProblem,
  { x, gradient }: Point,
  vector: readonly number[],
): number[] => vector.map((value, k) => (isBlocked(problem, x, k, -gradient[k]) ? 0 : value));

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

interface Run {
  readonly point: Point;
  readonly H: Matrix | undefined;
  /** Of all the points so far. */
  readonly values: readonly number[];
  readonly status?: BfgsResult['status'];
}

function searchDirection(problem: BoxProblem, from: Point, H?: Matrix): number[] {
  const downhill = freePart(problem, from, from.gradient).map((value) => -value);
  const steepest = FIRST_STEP / Math.sqrt(dot(downhill, downhill));
  const direction = H
    ? freePart(problem, from, applied(H, downhill))
    : downhill.map((value) => steepest * value);
  return direction.map((move, k) => (isBlocked(problem, from.x, k, move) ? 0 : move));
}

/** The run, so many steps further or at its end. */
function continued(problem: BoxProblem, run: Run, steps: number, settings: BfgsSettings): Run {
  let [point, H] = [run.point, run.H?.clone()];
  const values = [...run.values];
  const ended = (status?: Run['status']): Run => ({ point, H, values, status });
  for (let step = 0; step < steps; step++) {
    if (settings.shouldStop?.()) return ended('stopped');
    const from = point;
    const next = lineSearch(problem, from, searchDirection(problem, from, H));
    if (next) {
      const s = next.x.map((value, k) => value - from.x[k]);
      const change = next.gradient.map((value, k) => value - from.gradient[k]);
      const y = freePart(problem, from, change);
      if (dot(s, y) > Number.EPSILON * Math.sqrt(dot(s, s) * dot(y, y))) {
        H ??= Matrix.identity(s.length).scaled(dot(s, s) / dot(s, y));
        update(H, s, y);
      }
      point = next;
    } else if (H) H = undefined;
    else return ended('stalled');
    values.push(point.value);
    const gain = (values.at(-1 - PROGRESS_WINDOW) ?? Infinity) - point.value;
    if (next && gain < settings.tolerance) return ended('converged');
    if (values.length > settings.maxSteps) return ended('out-of-steps');
  }
  return ended();
}

/** Minimizes from an admissible start, to an admissible point. */
export function minimize(
  problem: BoxProblem,
  start: readonly number[],
  settings: BfgsSettings,
): BfgsResult {
  const first = problem.evaluate(start);
  if (!Number.isFinite(first.value))
    return { status: 'stalled', x: start, value: first.value, gain: 0 };
  const trusting = { ...problem, isAdmissible: () => true };
  let run: Run = {
    point: { x: start, value: first.value, gradient: first.gradient() },
    H: settings.inverseHessian,
    values: [first.value],
  };
  let steps = TRUSTED_STEPS;
  while (!run.status) {
    const onTrust = continued(trusting, run, steps, settings);
    if (onTrust.point === run.point || problem.isAdmissible(onTrust.point.x))
      [run, steps] = [onTrust, Math.min(2 * steps, MOST_TRUSTED_STEPS)];
    else [run, steps] = [continued(problem, run, steps, settings), TRUSTED_STEPS];
  }
  const { x, value } = run.point;
  return { status: run.status, x, value, gain: first.value - value, inverseHessian: run.H };
}
