// Minimizes over the laws of one shape: solve a relaxation, measure its law, take in where it fails, and repeat.
import { InputError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { dot, largest, range, sum } from '../../base/numbers.ts';
import { CONSTANT, type ConeBlock, type Entry } from '../../conic/problem.ts';
import { norm } from '../../conic/vectors.ts';
import { measureBand } from './band-gain.ts';
import { bandRelaxation } from './band-relaxation.ts';
import { isUsed, type Gain } from './gains.ts';
import type { InnerLoop } from './inner-loop.ts';
import { lawAt, lawBasis } from './law-basis.ts';
import { zeroLaw, type Law, type LawShape } from './law.ts';
import { paceReporter } from './pace.ts';
import { measurePeak } from './peak-gain.ts';
import { peakRelaxation } from './peak-relaxation.ts';
import { solveParts } from './solver/interior-point.ts';
import { blockPart } from './solver/part.ts';

/** An entry for each gain. Without weights, the goal is the least factor that all limits must be stretched by. */
export interface Goal {
  readonly stage: string;
  readonly limits: readonly (number | null)[];
  readonly weights?: readonly number[];
  /** A measured cost below this ends the search. */
  readonly enough?: number;
}

export interface Optimum {
  readonly status: 'optimal' | 'inaccurate' | 'cancelled';
  readonly law: Law;
  /** The weighted sum or the stretch, measured on the law. Infinite if no law was found within the limits. */
  readonly cost: number;
  /** No law of this shape costs less, to the solver's accuracy. */
  readonly lowerBound: number | null;
  /** Each limit's share in the stretch, from its multiplier. */
  readonly pressures: number[];
}

/** A gain may exceed its level by this share. Limits are lowered by twice as much, so that they truly hold. */
export const SLACK = 2e-5;
/** Of a gain's scale; less is zero. */
const NEGLIGIBLE = 1e-8;
/** A relaxation solved less well than this gives no bound. */
const TRUSTED = { error: 1e-2, dualError: 1e-5 };
/** Keeps the variables finite where no gain holds them. */
const RADIUS = 1e4;
/** The first relaxation is left once it is this far below what is enough. */
const EARLY = 0.98;
const MAX_ROUNDS = 25;
const MOST_VARIABLES = 1200;
const MOST_HISTORY = 240;

export const measure = (loop: InnerLoop, law: Law, gain: Gain): number =>
  (gain.kind === 'peak-to-peak' ? measurePeak(loop, law, gain) : measureBand(loop, law, gain))
    .value;

function requireSmall(count: number, most: number, what: string): void {
  if (count > most)
    throw new InputError(
      `The law has ${count} ${what}, and the limit is ${most}: lower its order or its steps.`,
    );
}

const entry = (row: number, variable: number, value: number): Entry => ({
  row,
  column: row,
  variable,
  value,
});

/** All goals share what the relaxations have taken in. */
export function optimizerFor(
  loop: InnerLoop,
  shape: LawShape,
  gains: readonly Gain[],
  monitor: Monitor,
): (goal: Goal) => Optimum {
  const { rows: controls, columns: outputs } = loop.K;
  requireSmall(shape.order * outputs, MOST_HISTORY, 'past outputs to hold');
  const stageTaps = range(shape.startSteps).map((t) => Math.min(t + 1, shape.order));
  const taps = sum(stageTaps) + (shape.isFinite ? 0 : shape.order);
  requireSmall(taps * controls * outputs, 4 * MOST_VARIABLES, 'coefficients');
  const idle = zeroLaw(loop, shape);
  const idleValues = gains.map((gain) => (isUsed(gain) ? measure(loop, idle, gain) : 0));
  if (!idleValues.every(Number.isFinite))
    throw new InputError(
      'The plant overflows within the horizon: shorten it, or give a "feedback".',
    );
  const sizes = gains.map(({ atMost }, g) => idleValues[g] || (atMost ?? 0));
  const basis = lawBasis(
    loop,
    shape,
    gains.filter(isUsed),
    sizes.filter((_, g) => isUsed(gains[g])),
  );
  requireSmall(basis.count, MOST_VARIABLES, 'independent coefficients');
  const [stretch, sharedCount] = [basis.count + gains.length, basis.count + gains.length + 1];
  // A control gain is zero without a law, and then about what a unit variable makes it.
  const unitLaw = lawAt(basis, new Float64Array(basis.count).fill(basis.count ** -0.5));
  const scales = gains.map(
    (gain, g) => (isUsed(gain) && (sizes[g] || measure(loop, unitLaw, gain))) || 1,
  );
  const relaxations = gains.map((gain, g) => {
    if (!isUsed(gain)) return null;
    const slot = { level: basis.count + g, sharedCount, scale: scales[g] };
    return gain.kind === 'peak-to-peak'
      ? peakRelaxation(basis, gain, slot)
      : bandRelaxation(basis, gain, slot);
  });
  const ball: ConeBlock = {
    kind: 'second-order',
    size: basis.count + 1,
    entries: [entry(0, CONSTANT, 1), ...range(basis.count).map((j) => entry(j + 1, j, 1 / RADIUS))],
  };

  return ({ stage, limits, weights, enough = 0 }) => {
    const active = relaxations.map((one, g) => (limits[g] !== null || weights?.[g] ? one : null));
    const cost = new Float64Array(sharedCount);
    const costUnit = weights ? dot(weights, scales) : 1;
    if (weights)
      cost.set(
        weights.map((weight, g) => (weight * scales[g]) / costUnit),
        basis.count,
      );
    else cost[stretch] = 1;
    // Row g holds a level below its limit. Variables that are in no row stay zero.
    const rows = limits.flatMap((limit, g) => {
      if (limit === null) return [entry(g, CONSTANT, 1)];
      const room = weights ? entry(g, CONSTANT, 1 - 2 * SLACK) : entry(g, stretch, 1);
      return [room, entry(g, basis.count + g, -scales[g] / limit)];
    });
    const frame = blockPart(
      [{ kind: 'linear', size: gains.length, entries: rows }, ball],
      sharedCount,
    );
    function costOf(values: readonly number[]): number {
      const ratio = largest(limits.map((limit, g) => (limit === null ? 0 : values[g] / limit)));
      if (!weights) return ratio;
      return ratio <= 1 ? dot(weights, values) : Infinity;
    }
    let best = { law: idle, cost: costOf(idleValues) };
    let [lowerBound, pressures]: [number | null, number[]] = [null, gains.map(() => 0)];
    const ended = (status: Optimum['status']): Optimum => ({
      ...{ status, ...best, pressures },
      lowerBound: lowerBound === null ? null : Math.min(lowerBound, best.cost),
    });
    for (let round = 0; round < MAX_ROUNDS && best.cost > enough; round++) {
      const title = `${stage}, round ${round + 1}`;
      monitor.onProgress?.({ stage: title });
      const parts = [frame, ...active.flatMap((one) => one?.parts() ?? [])];
      const { status, shared, duals, dualValue, dualError, error } = solveParts(cost, parts, {
        shouldStop: monitor.shouldStop,
        onStep: paceReporter(title, monitor),
        enough: weights || round > 0 ? -Infinity : EARLY * enough,
      });
      const law = lawAt(basis, shared);
      const checks = active.map((one, g) => {
        const level = shared[basis.count + g] * scales[g];
        const limit = limits[g];
        const room =
          limit === null ? Infinity : limit * (weights ? 1 - 2 * SLACK : shared[stretch]);
        const allowed =
          Math.min(weights?.[g] ? level + NEGLIGIBLE * scales[g] : Infinity, room) * (1 + SLACK);
        return one?.tighten(law, allowed) ?? { value: 0, hasGrown: false };
      });
      const measured = costOf(checks.map(({ value }) => value));
      if (measured < best.cost) best = { law, cost: measured };
      if (error < TRUSTED.error && dualError < TRUSTED.dualError) {
        pressures = limits.map((limit, g) => (limit === null ? 0 : duals[0][g]));
        const isInBall = norm(shared.subarray(0, basis.count)) < 0.9 * RADIUS;
        if (isInBall) lowerBound = Math.max(lowerBound ?? 0, dualValue * costUnit);
      }
      if (best.cost <= (lowerBound ?? 0) * (1 + 2 * SLACK) + NEGLIGIBLE * costUnit)
        return ended('optimal');
      if (status === 'cancelled') return ended(status);
      if (status !== 'enough' && !checks.some(({ hasGrown }) => hasGrown)) break;
    }
    return ended(best.cost <= enough ? 'optimal' : 'inaccurate');
  };
}
