// The norms that a synthesis can minimize, each with its full-order solution.
import { NoResultError } from '../base/errors.ts';
import type { Monitor } from '../base/monitor.ts';
import {
  closeLoop,
  type ContinuousPlant,
  type GeneralizedPlant,
} from '../lti/generalized-plant.ts';
import { hinfNorm } from '../lti/hinf-norm.ts';
import type { ContinuousSystem, SampleTime, StateSpace } from '../lti/state-space.ts';
import type { ScaledPlant } from '../specify/scaling.ts';
import type { DecayCriterion } from './criteria/decay.ts';
import type { H2Criterion } from './criteria/h2.ts';
import type { HinfCriterion } from './criteria/hinf.ts';
import type { Criterion } from './criteria/index.ts';
import { fullOrder, type FullOrder } from './full-order/index.ts';
import { requiredFeedthrough, withHeldFeedthrough } from './h2/feedthrough.ts';
import { fullOrderH2 } from './h2/full-order.ts';
import { loopH2Norm } from './h2/norm.ts';
import type { ServoContext } from './servo-context.ts';
import { assess } from './tuner/loops.ts';

export const objectiveNames = ['hinf', 'h2'] as const;
export type ObjectiveName = (typeof objectiveNames)[number];

/** What says, in a result, which norm its `gamma` and `lowerBound` are. */
export interface NormFields {
  /** Absent means `hinf`. */
  readonly objective?: ObjectiveName;
  /** Beside an H2 norm: the H∞ norm of the same loop. */
  readonly hinfGamma?: number;
}

/** A norm as it applies to a scaled generalized plant. */
export interface PlantObjective {
  readonly criterion: HinfCriterion | H2Criterion;
  /** The original's norm over the scaled one. */
  readonly unit: number;
  readonly solve: (monitor: Monitor) => FullOrder;
  /** A controller as the criterion judged it. */
  readonly settled: (K: ContinuousSystem) => ContinuousSystem;
  /** A limit on that same controller. */
  readonly beside: (limit: DecayCriterion) => Criterion;
  /** Of the plant as given. */
  readonly rate: (plant: GeneralizedPlant, K: StateSpace) => NormFields & { gamma: number };
}

const peakOf = (plant: GeneralizedPlant, K: StateSpace): number =>
  hinfNorm(closeLoop(plant, K)).norm;

function ratedByH2(plant: GeneralizedPlant, K: StateSpace): NormFields & { gamma: number } {
  const [gamma, hinfGamma] = [loopH2Norm(plant, K), peakOf(plant, K)];
  if (gamma < Infinity || hinfGamma === Infinity) return { objective: 'h2', gamma, hinfGamma };
  throw new NoResultError(
    'A controller of this structure leaves the loop a direct path from w to z, so its H2 norm is infinite: end it with a low-pass, or give --order.',
  );
}

/** `Ts` is the original plant's: a discrete one has been through the bilinear map. */
export function plantObjective(
  name: ObjectiveName,
  { plant, units, gammaUnit }: ScaledPlant,
  Ts: SampleTime,
): PlantObjective {
  if (name === 'hinf') {
    return {
      criterion: { kind: 'hinf', plants: [plant] },
      unit: gammaUnit,
      solve: (monitor) => fullOrder(plant, monitor),
      settled: (K) => K,
      beside: (limit) => limit,
      rate: (original, K) => ({ objective: name, gamma: peakOf(original, K) }),
    };
  }
  const criterion: H2Criterion =
    Ts === null
      ? { kind: 'h2', plants: [plant], held: requiredFeedthrough(plant) }
      : { kind: 'h2', plants: [plant], corner: 2 / Ts / units.radPerSecond };
  return {
    criterion,
    unit: Ts === null ? gammaUnit * Math.sqrt(units.radPerSecond) : gammaUnit,
    solve: (monitor) => fullOrderH2(plant, criterion, monitor),
    settled: (K) => withHeldFeedthrough(K, criterion.held),
    beside: (limit) =>
      criterion.held ? { kind: 'heldDecay', limit, held: criterion.held } : limit,
    rate: ratedByH2,
  };
}

/** A servo problem's weights have feedthrough, so its H2 norm is averaged about the bandwidth, which is 1. */
const AT_BANDWIDTH = { corner: 1 };

export const servoCriterion = (
  name: ObjectiveName | undefined,
  plants: readonly ContinuousPlant[],
): HinfCriterion | H2Criterion =>
  name === 'h2' ? { kind: 'h2', plants, ...AT_BANDWIDTH } : { kind: 'hinf', plants };

export const servoFullOrder = (
  plant: ContinuousPlant,
  options: Monitor & { readonly objective?: ObjectiveName },
): FullOrder =>
  options.objective === 'h2'
    ? fullOrderH2(plant, AT_BANDWIDTH, options)
    : fullOrder(plant, options);

export const servoNormFields = (
  { plants, options }: Pick<ServoContext, 'plants' | 'options'>,
  K: ContinuousSystem,
): NormFields =>
  options.objective === 'h2'
    ? { objective: 'h2', hinfGamma: assess(plants, K).gamma }
    : { objective: 'hinf' };
