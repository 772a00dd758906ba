// Plant and discrete controller as one loop, with the poles and the grid that a check needs.
import { InputError } from '../base/errors.ts';
import { range, smallest, toHz, toRadPerSecond } from '../base/numbers.ts';
import { abs, complex, type Complex } from '../linalg/complex.ts';
import { factorAboutZeroHz } from '../lti/factorize.ts';
import { expMinusOne, offsetToS, poleOffsets } from '../lti/offset-roots.ts';
import { mergedGrids, nyquistMark, rootGrid, UNDAMPED } from '../lti/root-grid.ts';
import { entriesOf } from '../lti/split.ts';
import {
  inputCount,
  outputCount,
  type DiscreteSystem,
  type StateSpace,
} from '../lti/state-space.ts';
import { checkedPlant, prepareModel, type CheckedPlant, type KnownPlant } from './checked-plant.ts';
import type { Contour } from './nyquist.ts';
import { loopPoints, type LoopAt, type LoopPoint } from './return-difference.ts';

export interface SampledLoop {
  readonly plant: CheckedPlant;
  readonly controller: DiscreteSystem;
  /** The controller's, or that of a discrete model where it is lower. */
  readonly nyquistHz: number;
  /** As values of s. */
  readonly modelPoles: readonly Complex[];
  readonly controllerPoles: readonly Complex[];
  readonly at: LoopAt;
  /** The loop with another plant response in place of the plant's own. */
  readonly around: (G: Float64Array, frequencyHz: readonly number[]) => LoopPoint[];
}

/** Beyond this real part of s·Ts, a pole is as good as infinitely fast. */
const FASTEST = 40;
/** The grid starts this far below the slowest root. */
const BELOW_ROOTS = 30;

function requireLoop(plant: StateSpace, controller: DiscreteSystem): void {
  const [outputs, inputs] = [outputCount(plant), inputCount(plant)];
  if (inputCount(controller) !== outputs || outputCount(controller) !== inputs) {
    throw new InputError(
      `A ${outputs}×${inputs} plant needs a ${inputs}×${outputs} controller, not ${outputCount(controller)}×${inputCount(controller)}: give the controller that was designed for it.`,
    );
  }
  if (!(controller.Ts > 0)) {
    throw new InputError('The controller has no sample time: discretize it first.');
  }
}

const polesInS = (system: StateSpace): Complex[] =>
  poleOffsets(system).map((offset) => offsetToS(offset, system.Ts));

export function sampledLoop(known: KnownPlant, controller: DiscreteSystem): SampledLoop {
  const { system } = known.model;
  requireLoop(system, controller);
  const plant = checkedPlant(known);
  const controllerAt = prepareModel({ system: controller, delay: null });
  const around: SampledLoop['around'] = (G, frequencyHz) =>
    loopPoints(frequencyHz, G, controllerAt(frequencyHz), outputCount(system), inputCount(system));
  return {
    plant,
    controller,
    nyquistHz: 0.5 / Math.max(controller.Ts, system.Ts ?? 0),
    modelPoles: polesInS(system),
    controllerPoles: polesInS(controller),
    at: (frequencyHz) => around(plant.at(frequencyHz), frequencyHz),
    around,
  };
}

/** The real part within which a pole is undamped, with the rounding of |z| in discrete time. */
const boundaryWidth = (pole: Complex, { nyquistHz }: SampledLoop): number =>
  UNDAMPED * Math.abs(pole.im) + 8 * Number.EPSILON * nyquistHz;

export const isUnstablePole = (pole: Complex, loop: SampledLoop): boolean =>
  pole.re > boundaryWidth(pole, loop);

export const isBeyondNyquist = (pole: Complex, { nyquistHz }: SampledLoop): boolean =>
  Math.abs(pole.im) > toRadPerSecond(nyquistHz) * (1 + UNDAMPED);

/** All poles within the band, and those of them that are not stable. */
export function contoursOf(loop: SampledLoop): { all: Contour; notStable: Contour } {
  const Ts = 0.5 / loop.nyquistHz;
  // Where there are lines, they show how a mode is damped that the model leaves undamped.
  const isDampedByLines = (pole: Complex): boolean =>
    Math.abs(pole.re) <= boundaryWidth(pole, loop) &&
    loop.plant.isMeasuredAt(toHz(Math.abs(pole.im)));
  const poles = [
    ...loop.modelPoles.filter((pole) => !isDampedByLines(pole)),
    ...loop.controllerPoles,
  ].filter((pole) => !isBeyondNyquist(pole, loop));
  const contour = (chosen: Complex[]): Contour => ({
    Ts,
    poles: chosen.map(({ re, im }) => expMinusOne(complex(Math.min(re * Ts, FASTEST), im * Ts))),
  });
  return {
    all: contour(poles),
    notStable: contour(poles.filter((pole) => pole.re >= -boundaryWidth(pole, loop))),
  };
}

const diagonalZerosInS = (system: StateSpace): Complex[] => {
  const entries = entriesOf(system);
  return range(Math.min(outputCount(system), inputCount(system)))
    .flatMap((i) => factorAboutZeroHz(entries[i][i]).zeros)
    .map((offset) => offsetToS(offset, system.Ts));
};

/**
 * Every measured line, and points around each resonance and notch of the controller and, outside the
 * measured band, of the model. It starts at `lowHz`, or lower where there are slower roots.
 */
export function gridOf(loop: SampledLoop, lowHz: number): number[] {
  const { plant, controller, nyquistHz } = loop;
  const modelRoots = [...loop.modelPoles, ...diagonalZerosInS(plant.model.system)];
  const controllerRoots = [...loop.controllerPoles, ...diagonalZerosInS(controller)];
  const cornersHz = [...modelRoots, ...controllerRoots].map((root) => toHz(abs(root)));
  const slowestHz = smallest(cornersHz.filter((hz) => hz > UNDAMPED * nyquistHz));
  const startHz = Math.min(lowHz, slowestHz / BELOW_ROOTS);
  const mark = nyquistMark(nyquistHz);
  const follow = (roots: Complex[]): number[] =>
    rootGrid([...roots, mark], startHz, nyquistHz, plant.model.delay ?? 0);
  return mergedGrids(
    follow(controllerRoots),
    follow(modelRoots).filter((hz) => !plant.isMeasuredAt(hz)),
    plant.knotsHz.filter((hz) => hz < nyquistHz),
    [lowHz],
  );
}
