import { attempt } from '../../base/errors.ts';
import { largest, range } from '../../base/numbers.ts';
import type { Complex } from '../../linalg/complex.ts';
import { closeLoop, type ContinuousPlant } from '../../lti/generalized-plant.ts';
import { gainPeaks } from '../../lti/hinf-norm.ts';
import { lowerLft } from '../../lti/interconnect.ts';
import {
  areStable,
  channels,
  poles,
  stateCount,
  type ContinuousSystem,
} from '../../lti/state-space.ts';
import type { Assessment } from '../criteria/criterion.ts';

/** Beyond this, the level sets of the norm cost as much as a round of tuning. */
const MANY_STATES = 60;

/** The poles of all the loops; nothing where one is ill-posed. */
export const loopPoles = (
  plants: readonly ContinuousPlant[],
  K: ContinuousSystem,
): Complex[] | undefined => attempt(() => plants.flatMap((plant) => poles(closeLoop(plant, K))));

/** The plant with K₀ already in the loop, and with its u and y still there for K − K₀. */
export function closedAround(plant: ContinuousPlant, K0: ContinuousSystem): ContinuousSystem {
  const repeatingLast = (size: number, count: number): number[] => [
    ...range(size),
    ...range(size).slice(size - count),
  ];
  const { rows, columns } = plant.system.D;
  return lowerLft(
    channels(
      plant.system,
      repeatingLast(rows, plant.measurements),
      repeatingLast(columns, plant.controls),
    ),
    K0,
  );
}

export function stabilizes(plants: readonly ContinuousPlant[], K: ContinuousSystem): boolean {
  const values = loopPoles(plants, K);
  return values !== undefined && areStable(values, null);
}

export function assess(
  plants: readonly ContinuousPlant[],
  K: ContinuousSystem,
  mayEstimate = false,
): Assessment {
  const skipLevelSets = mayEstimate && stateCount(plants[0].system) > MANY_STATES;
  const values = loopPoles(plants, K);
  const peaks =
    values &&
    areStable(values, null) &&
    attempt(() =>
      plants.flatMap((plant) => gainPeaks(closeLoop(plant, K), values, { skipLevelSets })),
    );
  const gamma = peaks ? largest(peaks.map(({ gain }) => gain)) : NaN;
  return { gamma: gamma >= 0 ? gamma : Infinity, peaks: peaks || [], poles: values ?? [] };
}

/** The frequencies of the highest peaks that a filter could act on. */
export const resonantPeaks = ({ peaks }: Assessment, count: number): number[] =>
  peaks
    .filter(({ radPerSecond }) => radPerSecond > 0 && radPerSecond < Infinity)
    .sort((a, b) => b.gain - a.gain)
    .slice(0, count)
    .map((peak) => peak.radPerSecond);
