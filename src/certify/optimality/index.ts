// Local optimality of a controller among all of its order, for the H∞ norm (thesis 7.3 and 8.2).
import { attempt, InputError, NoResultError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { smallest, toHz } from '../../base/numbers.ts';
import { counted } from '../../base/phrases.ts';
import { abs, distance } from '../../linalg/complex.ts';
import { bilinearToContinuous, bilinearToDiscrete, inContinuousTime } from '../../lti/bilinear.ts';
import { closeLoop, type GeneralizedPlant } from '../../lti/generalized-plant.ts';
import { hinfNorm } from '../../lti/hinf-norm.ts';
import { describeSampleTime } from '../../lti/sample-time.ts';
import {
  isDiscrete,
  poles,
  stateCount,
  withScaledStates,
  type ContinuousSystem,
  type StateSpace,
} from '../../lti/state-space.ts';
import { inScaledUnits, inUserUnits, scalePlant } from '../../specify/scaling.ts';
import { descend, descendCurved, type Trial } from './descent.ts';
import { firstOrder } from './first-order.ts';
import { localModel, type Subject } from './local-model.ts';
import { secondOrder } from './second-order.ts';
import { DEFAULT_TOLERANCE, judged, LEAST_CURVATURE, type Optimality } from './verdict.ts';

export interface OptimalityOptions extends Monitor {
  /** The share of γ below which a fall does not count. */
  readonly tolerance?: number;
  /** This many of the controller's first states, which the others do not drive, keep their equations. */
  readonly heldStates?: number;
}

/** Peaks within this many tolerances of γ are active. */
const ACTIVE_BAND = 10;
/** The predicted fall is too high by at most this share of itself, or of the tolerance. */
const ACCURACY = 0.02;
/** A scaled γ below this is rounding. */
const ZERO_GAMMA = 1e-12;
/** A closed-loop pole this near to one of the plant's, as a share of its size, belongs to a weight. */
const SAME_POLE = 1e-4;
/** The entries of [A B; C D]. The work grows with their cube. */
const MAX_ENTRIES = 2000;

function continuousController(plant: GeneralizedPlant, K: StateSpace): ContinuousSystem {
  const { controls, measurements, system } = plant;
  const entries = (stateCount(K) + controls) * (stateCount(K) + measurements);
  const [own, wanted] = [K, system].map(({ Ts }) => describeSampleTime(Ts));
  if (K.D.rows !== controls || K.D.columns !== measurements) {
    throw new InputError(
      `The controller has ${counted(K.D.columns, 'input')} and ${counted(K.D.rows, 'output')}, but the plant has ${counted(measurements, 'measurement')} and ${counted(controls, 'control')}: give a controller of this plant.`,
    );
  }
  if (stateCount(K) > 0 && own !== wanted)
    throw new InputError(
      `The controller is ${own}, but the plant is ${wanted}: give a controller that is so too.`,
    );
  if (entries > MAX_ENTRIES) {
    throw new InputError(
      `The controller's matrices have ${entries} entries, and the test takes up to ${MAX_ENTRIES}: lower its order with "reduce".`,
    );
  }
  const mapped = isDiscrete(K)
    ? attempt(() => bilinearToContinuous(withScaledStates(K)))
    : { ...K, Ts: null };
  if (mapped) return mapped;
  throw new InputError(
    'The controller has a pole at exactly z = −1: move it inside the unit circle.',
  );
}

/** The least of −Re p / max(|p|, 1) over the poles that the controller places. */
function stabilityMargin({ plant, controller }: Subject): number {
  const open = poles(plant.system);
  const placed = poles(closeLoop(plant, controller)).filter((pole) =>
    open.every((other) => distance(pole, other) > SAME_POLE * abs(pole)),
  );
  return Math.min(1, smallest(placed.map((pole) => -pole.re / Math.max(abs(pole), 1))));
}

/**
 * Tests u = K·y. A discrete loop goes through the bilinear map, which keeps γ and the order. Fails
 * (NoResultError) for an unstable loop. A test fails only with a controller that has a lower γ.
 */
export function testOptimality(
  plant: GeneralizedPlant,
  K: StateSpace,
  { tolerance = DEFAULT_TOLERANCE, heldStates = 0, onProgress, shouldStop }: OptimalityOptions = {},
): Optimality {
  const { Ts } = plant.system;
  const scaling = scalePlant({ ...plant, system: inContinuousTime(plant.system) });
  const { units, gammaUnit } = scaling;
  const controller = inScaledUnits(continuousController(plant, K), units);
  const subject = { plant: scaling.plant, controller, held: heldStates };
  const scaledGamma =
    attempt(() => hinfNorm(closeLoop(subject.plant, controller)).norm) ?? Infinity;
  if (scaledGamma === Infinity) {
    throw new NoResultError(
      'The controller does not stabilize the plant, so there is no γ to test. The loop is closed by u = K y: check the sign.',
    );
  }
  const gamma = gammaUnit * scaledGamma;
  const known = { gamma, tolerance, stabilityMargin: stabilityMargin(subject) };
  if (scaledGamma < ZERO_GAMMA) {
    const first = { predictedFall: 0, slope: 0, slack: 0 };
    return judged({ ...known, gamma: 0, first, peaks: [], parameters: 0, improvement: null });
  }

  onProgress?.({ stage: 'Testing the first-order condition', gamma });
  const model = localModel(subject);
  const negligible = ACCURACY * tolerance;
  const first = firstOrder(model, { reach: 1, negligible, accuracy: ACCURACY, shouldStop });
  const isStationary = first.promise <= tolerance;
  const second = secondOrder(model, ACTIVE_BAND * tolerance, shouldStop);

  onProgress?.({ stage: 'Looking for a lower γ nearby', gamma });
  const goal = (1 - tolerance) * model.gamma;
  const aim = { goal, negligible, shouldStop };
  const improvementOf = (trial?: Trial): Optimality['improvement'] => {
    if (!trial || trial.gamma >= goal) return null;
    const found = inUserUnits(trial.controller, units);
    const better = Ts === null ? found : attempt(() => bilinearToDiscrete(found, Ts));
    const lower = better && hinfNorm(closeLoop(plant, better)).norm;
    return better && lower !== undefined && lower < (1 - tolerance) * gamma
      ? { gamma: lower, controller: better }
      : null;
  };
  const curved =
    isStationary && second.curvatures[0] < -LEAST_CURVATURE
      ? improvementOf(descendCurved(subject, model, second.directions.pickColumns([0]), first, aim))
      : null;
  const improvement = curved ?? improvementOf(descend(subject, model, aim));
  const inHz = (scaled: number): number => {
    const radPerSecond = scaled * units.radPerSecond;
    return toHz(Ts === null ? radPerSecond : (2 / Ts) * Math.atan((radPerSecond * Ts) / 2));
  };
  return judged({
    ...known,
    first: { predictedFall: first.promise, slope: first.gradient.norm(), slack: first.slack },
    second: isStationary ? second : undefined,
    peaks: second.peaks
      .map(({ radPerSecond, gain, multiplicity, weight }) => ({
        hz: inHz(radPerSecond),
        gain: gammaUnit * gain,
        multiplicity,
        multiplier: weight,
      }))
      .sort((a, b) => a.hz - b.hz),
    parameters: model.family.directions.length,
    improvement,
    isAlongCurve: curved !== null,
    wasStopped: shouldStop?.() === true,
  });
}
