// A controller for u = K·y on generalized plants.
import { attempt, InputError, NoResultError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { chainFamily, entryFamily } from '../../certify/families.ts';
import { rateLoops, UNSTABLE, writtenPlant, type Values } from '../../certify/subject.ts';
import { bilinearToDiscrete, inContinuousTime } from '../../lti/bilinear.ts';
import type { GeneralizedPlant } from '../../lti/generalized-plant.ts';
import { isSameSampleTime } from '../../lti/sample-time.ts';
import { stateCount, type StateSpace } from '../../lti/state-space.ts';
import { completeValues, realizeChain } from '../../specify/chain/controller.ts';
import { scalePlant } from '../../specify/scaling.ts';
import type { Assessment } from '../../synthesize/criteria/criterion.ts';
import { loopH2Norm } from '../../synthesize/h2/norm.ts';
import type { ObjectiveName } from '../../synthesize/objectives.ts';
import { requireCases } from '../../synthesize/plant-cases.ts';
import { scaledProblem } from '../../synthesize/scaled-problem.ts';
import { plannedChain } from './given.ts';
import type { GivenController, Setting } from './setting.ts';

const inContinuous = (plant: GeneralizedPlant): GeneralizedPlant<null> => ({
  ...plant,
  system: inContinuousTime(plant.system),
});

/** Nothing where the Riccati equations do not apply: the certificate does not need them. */
function fullOrderBound(
  [plant, ...otherPlants]: readonly GeneralizedPlant[],
  objective: ObjectiveName,
): number | null {
  try {
    const solved = attempt(() =>
      scaledProblem(scalePlant(inContinuous(plant)), plant.system.Ts, { objective, otherPlants }),
    );
    return solved && solved.lowerBound > 0 ? solved.lowerBound * solved.objective.unit : null;
  } catch (error) {
    if (error instanceof InputError || error instanceof NoResultError) return null;
    throw error;
  }
}

function fitted(
  K: StateSpace,
  { system: { Ts }, controls, measurements }: GeneralizedPlant,
): StateSpace {
  if (K.D.rows !== controls || K.D.columns !== measurements) {
    throw new InputError(
      `The controller is ${K.D.rows}×${K.D.columns}, but the plant's u and y need one of ${controls}×${measurements}.`,
    );
  }
  if (isSameSampleTime(K.Ts, Ts) || stateCount(K) === 0) return { ...K, Ts };
  throw new InputError(
    `The controller's "Ts" is ${K.Ts ?? 'absent'} and the plant's ${Ts ?? 'absent'}: give both the same.`,
  );
}

export function plantSetting(
  given: readonly GeneralizedPlant[],
  around: GivenController,
  objective: ObjectiveName,
): Setting {
  const [first, ...otherPlants] = given;
  requireCases(first, { otherPlants }, true);
  const { Ts } = first.system;
  const common = {
    fullOrderBound: () => fullOrderBound(given, objective),
    remarks: [],
    warnings: [],
  };
  const rating = (plants: readonly GeneralizedPlant[], K: StateSpace): Assessment =>
    objective === 'hinf'
      ? rateLoops(plants, K)
      : {
          ...UNSTABLE,
          gamma:
            attempt(() => Math.max(...plants.map((plant) => loopH2Norm(plant, K)))) ?? Infinity,
        };
  if ('system' in around) {
    const family = entryFamily(fitted(around.system, first));
    const rate = (values: Values): Assessment => rating(given, family.system(values));
    return { ...common, plants: given.map(writtenPlant), family, rate, controller: family.system };
  }
  // A chain is continuous, and meets a sampled plant through the bilinear map, which keeps γ.
  const plants = given.map(inContinuous);
  const [controls, measurements] = [first.controls, first.measurements].map((count) =>
    range(count).map(() => 1),
  );
  const plan = plannedChain(around, {
    units: { radPerSecond: 1, controls, measurements },
    Ts,
    sharesIntegral: false,
  });
  return {
    ...common,
    plants: plants.map(writtenPlant),
    family: chainFamily(plan, completeValues(plan)),
    rate: (values) => rating(plants, realizeChain(plan, values)),
    controller: (values) =>
      Ts === null ? realizeChain(plan, values) : bilinearToDiscrete(realizeChain(plan, values), Ts),
  };
}
