// Whether the sampled loop keeps the hard limits, and what it reaches of each.
import { smallest, toDecibels } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { ComplexStack } from '../linalg/complex-stack.ts';
import { feedback } from '../lti/interconnect.ts';
import { offsetToS, poleOffsets } from '../lti/offset-roots.ts';
import { mergedGrids } from '../lti/root-grid.ts';
import { zoomedPeaks } from '../lti/sampled-peaks.ts';
import type { DiscreteSystem } from '../lti/state-space.ts';
import { boundAt, boundText, type HardLimit, type ResponseBound } from '../specify/hard-limits.ts';
import { diskReader, loopOnLines } from '../synthesize/criteria/probes.ts';
import { prepareModel, type KnownPlant } from './checked-plant.ts';
import { sampledModel } from './held-plant.ts';
import type { LoopCheck } from './loop-check.ts';
import { traceWinding } from './nyquist.ts';
import { contoursOf, gridOf, sampledLoop } from './sampled-loop.ts';

/** One limit where it is nearest to being broken, or broken most. */
export interface LimitReport {
  readonly kind: HardLimit['kind'];
  /** For a person to read. */
  readonly name: string;
  readonly unit: 'dB' | '°' | '1/s';
  /** Of a bound: its level at `hz`. */
  readonly limit: number;
  /** `null` for a margin without end. */
  readonly reached: number | null;
  readonly hz: number | null;
  readonly case: string | null;
  /** Never with an unstable loop. */
  readonly met: boolean;
}

export interface CheckedLoop {
  readonly name: string;
  readonly plant: KnownPlant;
  readonly margins: LoopCheck;
}

const PEAKS = { count: 8, zooms: 16 };

const figures = {
  maxSensitivityDb: { name: 'Sensitivity peak', unit: 'dB' },
  minGainMarginDb: { name: 'Gain margin', unit: 'dB' },
  minPhaseMarginDegrees: { name: 'Phase margin', unit: '°' },
  minDecayRate: { name: 'Decay rate', unit: '1/s' },
} as const;

type Reach = Pick<LimitReport, 'limit' | 'reached' | 'hz'>;

function boundReach(bound: ResponseBound, plant: KnownPlant, controller: DiscreteSystem): Reach {
  const loop = sampledLoop(plant, controller);
  const controllerAt = prepareModel({ system: controller, delay: null });
  const cornersHz = bound.points.map(({ hz }) => hz);
  const levelAt = boundAt(bound.points);
  const { points } = traceWinding(loop.at, contoursOf(loop).notStable, gridOf(loop, cornersHz[0]));
  const grid = mergedGrids(
    cornersHz,
    points.map(({ hz }) => hz),
  ).filter((hz) => levelAt(hz) < Infinity);
  const excessAt = (frequencyHz: readonly number[]): number[] => {
    const [G, K] = [loop.plant.at, controllerAt].map(
      (at) => new ComplexStack(controller.D.rows, controller.D.rows, at(frequencyHz)),
    );
    return diskReader(
      { ...bound, radius: 1 },
      frequencyHz,
    )(loopOnLines(frequencyHz, G, K)).value.gains();
  };
  const worst = zoomedPeaks(excessAt, grid, excessAt(grid), PEAKS).at(0);
  const limit = levelAt(worst?.hz ?? cornersHz[0]);
  return { limit, reached: worst ? limit + toDecibels(worst.gain) : null, hz: worst?.hz ?? null };
}

/** Of the slowest mode of the model's sampled loop. */
const decayRate = ({ model }: KnownPlant, controller: DiscreteSystem): number =>
  smallest(
    poleOffsets(feedback(sampledModel(model, controller.Ts), controller)).map(
      (offset) => -offsetToS(offset, controller.Ts).re,
    ),
  );

function reachOf(
  one: HardLimit,
  { plant, margins }: CheckedLoop,
  controller: DiscreteSystem,
): Reach {
  if (one.kind === 'bound') return boundReach(one, plant, controller);
  const least = (values: (number | null)[]): Reach => {
    const reached = smallest(values.map((value) => value ?? Infinity));
    return { limit: one.limit, reached: reached < Infinity ? reached : null, hz: null };
  };
  switch (one.kind) {
    case 'maxSensitivityDb':
      return {
        limit: one.limit,
        reached: margins.sensitivityPeakDb,
        hz: margins.sensitivityPeakHz,
      };
    case 'minGainMarginDb':
      return least(margins.axes.flatMap((axis) => [axis.gainMarginDb, axis.gainReductionMarginDb]));
    case 'minPhaseMarginDegrees':
      return least(
        margins.axes.flatMap((axis) => axis.phaseMargins.map(({ degrees }) => Math.abs(degrees))),
      );
    case 'minDecayRate':
      return least([decayRate(plant, controller)]);
  }
}

const isCeiling = (kind: HardLimit['kind']): boolean =>
  kind === 'bound' || kind === 'maxSensitivityDb';

/** Each limit on the case that is worst for it. */
export const judgeLimits = (
  limits: readonly HardLimit[],
  loops: readonly CheckedLoop[],
  controller: DiscreteSystem,
): LimitReport[] =>
  limits.map((one) => {
    const slackOf = ({ limit, reached }: Reach): number =>
      reached === null ? Infinity : (isCeiling(one.kind) ? 1 : -1) * (limit - reached);
    const worst = loops
      .map((loop) => ({ ...reachOf(one, loop, controller), case: loop.name }))
      .reduce((a, b) => (slackOf(b) < slackOf(a) ? b : a));
    return {
      kind: one.kind,
      ...(one.kind === 'bound'
        ? { name: `Bound ${boundText(one)}`, unit: 'dB' as const }
        : figures[one.kind]),
      ...worst,
      met: slackOf(worst) >= 0 && loops.every(({ margins }) => margins.stable),
    };
  });

export const decayReport = (limit: number, reached: number): LimitReport => ({
  kind: 'minDecayRate',
  ...figures.minDecayRate,
  limit,
  reached: reached < Infinity ? reached : null,
  hz: null,
  case: null,
  met: reached >= limit,
});

/** Such as "Phase margin: 41.2°, against at least 45°". */
export function describeLimit({ kind, name, unit, limit, reached, hz }: LimitReport): string {
  const amount = (value: number): string => `${figure(value, 5)}${unit === '°' ? '' : ' '}${unit}`;
  const where = hz === null ? '' : ` at ${figure(hz)} Hz`;
  return `${name}: ${reached === null ? 'unlimited' : amount(reached)}${where}, against at ${isCeiling(kind) ? 'most' : 'least'} ${amount(limit)}`;
}

/** Names the limits that are broken; nothing if none is. */
export function brokenLimits(reports: readonly LimitReport[], cure: string): string | undefined {
  const broken = reports.filter(({ met }) => !met);
  if (broken.length === 0) return undefined;
  return `${broken.length > 1 ? 'Hard limits are' : 'A hard limit is'} not met. ${broken.map(describeLimit).join('. ')}. ${cure}`;
}
