// Mehrotra's predictor and corrector, on a program in parts. Assumes data of about unit size, and that the
// program is feasible and bounded: it does not look for certificates.
import { attempt } from '../../../base/errors.ts';
import { dot, smallest, sum } from '../../../base/numbers.ts';
import type { Linearized, Move } from '../../../conic/cones/cone.ts';
import { factorGram } from '../../../conic/gram-factor.ts';
import { norm, plus } from '../../../conic/vectors.ts';
import { withScratch, type Scratch } from '../../../kernels/runtime.ts';
import { LOST_PIVOT, type Part, type Variables } from './part.ts';

interface Point {
  readonly shared: Float64Array;
  readonly parts: readonly (Move & { readonly own: Float64Array })[];
}

/** A vector over all the variables. */
interface Spread {
  readonly shared: Float64Array;
  readonly own: readonly Float64Array[];
}

export interface PartsSolution {
  /** The best iterate is returned either way. */
  readonly status: 'optimal' | 'enough' | 'stalled' | 'cancelled';
  readonly shared: Float64Array;
  readonly duals: Float64Array[];
  readonly dualValue: number;
  /** The relative miss in the dual equations. Where it is small, `dualValue` bounds the optimum. */
  readonly dualError: number;
  /** The largest of the relative gap and residuals. */
  readonly error: number;
}

interface PartsOptions {
  readonly shouldStop?: () => boolean;
  /** Hears how many steps are done, before each further one. */
  readonly onStep?: (done: number) => void;
  readonly enough?: number;
}

const TOLERANCE = 1e-6;
/** The gap of a smaller objective is measured against this. */
const LEAST_OBJECTIVE = 1e-4;
const MAX_ITERATIONS = 120;
/** Iterations that leave the error above `PROGRESS` times the best, once that is below `NEARLY`. */
const PATIENCE = 8;
const PROGRESS = 0.98;
const NEARLY = 1e-2;
const START_SLACK = 10;
const REFINEMENTS = 3;
/** Of the diagonal. Without it, rounding sends the step far along directions that nothing holds. */
const STIFFENING = 1e-13;

const sizeOf = ({ shared, own }: Spread): number => Math.hypot(norm(shared), ...own.map(norm));

/** Fᵀ·z − wanted. */
function dualMiss(parts: readonly Part[], point: Point, wanted: Spread): Spread {
  const images = parts.map((part, k) => part.adjoint(point.parts[k].z));
  return {
    shared: images.reduce<Float64Array>(
      (total, { shared }) => plus(total, shared),
      wanted.shared.map((value) => -value),
    ),
    own: images.map(({ own }, k) => plus(own, wanted.own[k], -1)),
  };
}

const negated = ({ shared, own }: Spread): Spread => ({
  shared: shared.map((value) => -value),
  own: own.map((values) => values.map((value) => -value)),
});

const moved = (point: Point, step: Point, [primal, dual]: readonly number[]): Point => ({
  shared: plus(point.shared, step.shared, primal),
  parts: point.parts.map(({ own, s, z }, k) => ({
    own: plus(own, step.parts[k].own, primal),
    s: plus(s, step.parts[k].s, primal),
    z: plus(z, step.parts[k].z, dual),
  })),
});

const gapOf = ({ parts }: Point): number => sum(parts.map(({ s, z }) => dot(s, z)));

/** Gives the move, with ds = F·dx and dz = −W(ds), that cancels a miss in the dual equations. */
function corrector(
  parts: readonly Part[],
  all: readonly Linearized[],
  space: Scratch,
): (miss: Spread) => Point {
  const eliminations = parts.map((part, k) => part.eliminate(all[k], space));
  const schur = eliminations.map((one) => one.schur).reduce((total, one) => total.plus(one));
  schur.diagonalEntries().forEach((value, i) => schur.set(i, i, value * (1 + STIFFENING)));
  const { solve } = factorGram(space, schur.rows, space.put(schur.data), LOST_PIVOT);
  return (miss) => {
    const shared = solve(
      eliminations.reduce((right, one, k) => plus(right, one.condensed(miss.own[k])), miss.shared),
    );
    const moves = parts.map((part, k) => {
      const x: Variables = { shared, own: eliminations[k].recovered(shared, miss.own[k]) };
      const s = part.times(x);
      return { own: x.own, s, z: all[k].scaled(s).map((value) => -value) };
    });
    return { shared, parts: moves };
  };
}

function nextPoint(
  parts: readonly Part[],
  point: Point,
  slack: readonly Float64Array[],
  dual: Spread,
  allowedMiss: number,
  space: Scratch,
): Point {
  const all = parts.map(({ cone }, k) => cone.linearize(point.parts[k], space));
  const [correct, wanted] = [corrector(parts, all, space), negated(dual)];
  function direction(mu: number, predicted?: Point): Point {
    let step: Point = {
      shared: point.shared.map(() => 0),
      parts: all.map((one, k) => ({
        own: new Float64Array(parts[k].ownCount),
        s: slack[k],
        z: plus(one.centering(mu, predicted?.parts[k]), one.scaled(slack[k]), -1),
      })),
    };
    let miss = dualMiss(parts, step, wanted);
    for (let pass = 0; pass === 0 || (pass <= REFINEMENTS && sizeOf(miss) > allowedMiss); pass++) {
      const next = moved(step, correct(miss), [1, 1]);
      if (!predicted) return next;
      const nextMiss = dualMiss(parts, next, wanted);
      if (pass > 0 && !(sizeOf(nextMiss) < sizeOf(miss))) break;
      [step, miss] = [next, nextMiss];
    }
    return step;
  }
  function lengths(step: Point, share: number): number[] {
    const longest = all.map((one, k) => one.longestSteps(step.parts[k]));
    return [0, 1].map((side) => Math.min(1, share * smallest(longest.map((pair) => pair[side]))));
  }
  const predicted = direction(0);
  const [gap, reach] = [gapOf(point), lengths(predicted, 1)];
  const fall = Math.max(0, gapOf(moved(point, predicted, reach)) / gap);
  const mu = (Math.min(1, fall ** 2) * gap) / sum(parts.map(({ cone }) => cone.degree));
  const step = direction(mu, predicted);
  // The longest steps in a semidefinite cone are estimates.
  for (let share = 0.9 + 0.08 * smallest(reach); share > 0.1; share *= 0.8) {
    const next = moved(point, step, lengths(step, share));
    const isInside = parts.every(
      ({ cone }, k) => cone.isInterior(next.parts[k].s) && cone.isInterior(next.parts[k].z),
    );
    if (isInside) return next;
  }
  return point;
}

/** Minimizes cost·shared, but only until a feasible point costs less than `enough`. */
export function solveParts(
  cost: Float64Array,
  parts: readonly Part[],
  { shouldStop, onStep, enough = -Infinity }: PartsOptions = {},
): PartsSolution {
  const costs: Spread = {
    shared: cost,
    own: parts.map(({ ownCount }) => new Float64Array(ownCount)),
  };
  let point: Point = {
    shared: cost.map(() => 0),
    parts: parts.map(({ cone: { identity } }, k) => ({
      own: costs.own[k],
      s: identity.map((value) => START_SLACK * value),
      z: identity,
    })),
  };
  const dataSize = Math.hypot(1, ...parts.map(({ constant }) => norm(constant)));
  let best = {
    shared: point.shared,
    duals: point.parts.map(({ z }) => z),
    dualValue: -Infinity,
    dualError: Infinity,
    error: Infinity,
  };
  for (let iteration = 0, idle = 0; iteration < MAX_ITERATIONS && idle < PATIENCE; iteration++) {
    const { shared, parts: at } = point;
    const slack = parts.map((part, k) =>
      plus(plus(part.times({ shared, own: at[k].own }), part.constant), at[k].s, -1),
    );
    const dual = dualMiss(parts, point, costs);
    const value = dot(cost, shared);
    const dualValue = -sum(parts.map(({ constant }, k) => dot(constant, at[k].z)));
    const gap = Math.max(gapOf(point), Math.abs(value - dualValue));
    const dualError = sizeOf(dual) / norm(cost);
    const infeasibility = Math.hypot(...slack.map(norm)) / dataSize;
    const error = Math.max(
      gap / Math.max(Math.abs(value), LEAST_OBJECTIVE),
      infeasibility,
      dualError,
    );
    const here = { shared, duals: at.map(({ z }) => z), dualValue, dualError, error };
    if (value < enough && infeasibility < TOLERANCE) return { status: 'enough', ...here };
    idle = best.error < NEARLY && !(error < PROGRESS * best.error) ? idle + 1 : 0;
    if (error < best.error) best = here;
    if (error < TOLERANCE) return { status: 'optimal', ...best };
    if (shouldStop?.()) return { status: 'cancelled', ...best };
    onStep?.(iteration);
    const from = point;
    const allowedMiss = 0.1 * Math.max(sizeOf(dual), 0.1 * TOLERANCE * norm(cost));
    point =
      attempt(() =>
        withScratch((space) => nextPoint(parts, from, slack, dual, allowedMiss, space)),
      ) ?? from;
    if (point === from) break;
  }
  return { status: 'stalled', ...best };
}
