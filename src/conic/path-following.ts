// Mehrotra's predictor-corrector method, from a start that need not be feasible.
import { clamp, dot } from '../base/numbers.ts';
import { withScratch } from '../kernels/runtime.ts';
import type { Cone } from './cones/cone.ts';
import { newtonSolver, type Point, type Program, type Residuals } from './newton.ts';
import { usualSettings, type ConicSettings, type ConicStatus } from './settings.ts';
import type { SparseMap } from './operator.ts';
import { norm, plus } from './vectors.ts';

/** An iterate of the scaled problem, with how far it is from each way to end. */
export interface Iterate extends Point {
  readonly residuals: Residuals;
  readonly primal: number;
  readonly dual: number;
  /** The relative residuals and gap, and the largest of them. */
  readonly errors: Record<'primal' | 'dual' | 'gap', number>;
  readonly error: number;
  /** How nearly Z and y show that no x is feasible, and x that no Z is. */
  readonly rays: { readonly primal: number; readonly dual: number };
}

export interface Path {
  readonly status: ConicStatus;
  readonly iterate: Iterate;
  readonly iterations: number;
}

/** Of the way to the boundary: less where the last steps were short. */
const [LEAST_SHARE, MOST_SHARE] = [0.9, 0.99];
const BACKTRACK = 0.8;
const MAX_BACKTRACKS = 30;
/** The search has stalled after so many iterations that have not gained this factor. */
const [PATIENCE, PATIENCE_NEAR_THE_END, WORTHWHILE] = [15, 4, 0.8];

/** The largest residual beside its own row's terms, so that no large constant or variable hides another row's. */
function worstMiss(
  residual: Float64Array,
  { row, column, value }: SparseMap,
  constant: Float64Array,
  x: Float64Array,
  floor: number,
): number {
  const sizes = constant.map((entry) => floor + Math.abs(entry));
  for (let k = 0; k < value.length; k++) sizes[row[k]] += Math.abs(value[k] * x[column[k]]);
  let worst = 0;
  for (let k = 0; k < residual.length; k++)
    worst = Math.max(worst, Math.abs(residual[k]) / sizes[k]);
  return worst;
}

/** `leastObjective` is the size below which the gap counts as absolute. */
function assessed(program: Program, point: Point, leastObjective: number): Iterate {
  const { cost, F, constant, E, e } = program;
  const { x, y, s, z } = point;
  const [moved, equalled] = [plus(F.times(x), s, -1), E.times(x)];
  const reached = plus(F.T.times(z), E.T.times(y));
  const residuals = {
    slack: plus(moved, constant),
    equal: plus(equalled, e),
    dual: plus(cost, reached, -1),
  };
  const [primal, dual] = [dot(cost, x), -dot(constant, z) - dot(e, y)];
  const errors = {
    primal: Math.max(
      worstMiss(residuals.slack, F, constant, x, leastObjective),
      worstMiss(residuals.equal, E, e, x, leastObjective),
    ),
    dual: norm(residuals.dual) / (1 + norm(cost)),
    gap:
      Math.max(Math.abs(primal - dual), dot(s, z)) /
      (leastObjective + Math.abs(primal) + Math.abs(dual)),
  };
  const error = Math.max(errors.primal, errors.dual, errors.gap);
  const rays = {
    primal: dual > 0 ? norm(reached) / dual : Infinity,
    dual: primal < 0 ? Math.hypot(norm(moved), norm(equalled)) / -primal : Infinity,
  };
  return { ...point, residuals, primal, dual, errors, error, rays };
}

/** The estimate of the boundary can be too far. */
function interiorStep(
  cone: Cone,
  from: Float64Array,
  along: Float64Array,
  longest: number,
): number {
  for (let step = longest, tries = 0; tries < MAX_BACKTRACKS; step *= BACKTRACK, tries++)
    if (cone.isInterior(plus(from, along, step))) return step;
  return 0;
}

/** Nothing where no step can be taken. */
function nextPoint(program: Program, at: Iterate, tolerance: number): Point | undefined {
  const { cone } = program;
  const { move, longest, share } = withScratch((space) => {
    const linearized = cone.linearize(at, space);
    const direction = newtonSolver(program, linearized, at.residuals, space);
    const predicted = direction(linearized.centering(0), Infinity);
    const [slack, dual] = linearized.longestSteps(predicted).map((step) => Math.min(1, step));
    const [gap, shorter] = [dot(at.s, at.z), Math.min(slack, dual)];
    const fall = dot(plus(at.s, predicted.s, slack), plus(at.z, predicted.z, dual)) / gap;
    const centering = clamp(fall, 0, 1) ** Math.max(1, 3 * shorter ** 2);
    const mu = cone.degree > 0 ? (centering * gap) / cone.degree : 0;
    const corrected = direction(linearized.centering(mu, predicted), tolerance);
    return {
      move: corrected,
      longest: linearized.longestSteps(corrected),
      share: LEAST_SHARE + (MOST_SHARE - LEAST_SHARE) * shorter,
    };
  });
  const slack = interiorStep(cone, at.s, move.s, Math.min(1, share * longest[0]));
  const dual = interiorStep(cone, at.z, move.z, Math.min(1, share * longest[1]));
  if (!(slack + dual > 0)) return undefined;
  return {
    ...{ x: plus(at.x, move.x, slack), s: plus(at.s, move.s, slack) },
    ...{ y: plus(at.y, move.y, dual), z: plus(at.z, move.z, dual) },
  };
}

/** From S = Z = size·I. Without a certificate it returns the iterate with the least error. */
export function followPath(
  program: Program,
  size: number,
  leastObjective: number,
  settings: ConicSettings,
  onIterate: (iterate: Iterate) => 'stop' | 'go on',
): Path {
  const { tolerance, roughTolerance, maxIterations } = settings;
  // A rough ray shows only that the solution is large, so a loose tolerance does not apply to it.
  const certainty = Math.min(tolerance, usualSettings.tolerance);
  const centre = program.cone.identity.map((value) => size * value);
  const [x, y] = [program.F.columns, program.E.rows].map((count) => new Float64Array(count));
  let at = assessed(program, { x, y, s: centre, z: centre }, leastObjective);
  let [best, idle] = [at, 0];
  const records = [Infinity, Infinity, Infinity, Infinity];
  for (let iterations = 0; ; iterations++) {
    const ended = (status: ConicStatus, iterate = best): Path => ({ status, iterate, iterations });
    const short = (status: ConicStatus): Path =>
      ended(best.error <= roughTolerance ? 'optimal-inaccurate' : status);
    if (at.error < best.error) best = at;
    if (at.error <= tolerance) return ended('optimal');
    if (at.rays.primal <= certainty) return ended('infeasible-primal', at);
    if (at.rays.dual <= certainty) return ended('infeasible-dual', at);
    if (onIterate(at) === 'stop') return ended('cancelled');
    if (iterations === maxIterations) return short('out-of-iterations');
    const isNearTheEnd = best.error <= roughTolerance;
    const measures = isNearTheEnd
      ? [at.error]
      : [at.error, at.rays.primal, at.rays.dual, dot(at.s, at.z)];
    idle++;
    measures.forEach((value, k) => {
      if (value < WORTHWHILE * records[k]) [records[k], idle] = [value, 0];
    });
    if (idle >= (isNearTheEnd ? PATIENCE_NEAR_THE_END : PATIENCE)) return short('stalled');
    const wanted = Math.max(tolerance / 100, norm(at.residuals.dual) / 1000);
    const next = nextPoint(program, at, wanted);
    if (!next) return short('stalled');
    at = assessed(program, next, leastObjective);
  }
}
