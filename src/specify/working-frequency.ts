// Where the loop of a generalized plant works, for a plant whose poles do not tell.
import { attempt } from '../base/errors.ts';
import { largest, range } from '../base/numbers.ts';
import { abs, polar } from '../linalg/complex.ts';
import { ComplexMatrix } from '../linalg/complex-matrix.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { solveRiccati } from '../linalg/riccati.ts';
import { eigenvalues } from '../linalg/schur.ts';
import {
  disturbanceCount,
  errorCount,
  plantBlocks,
  type ContinuousPlant,
} from '../lti/generalized-plant.ts';
import type { ContinuousSystem } from '../lti/state-space.ts';
import { prepareSweep } from '../lti/sweep.ts';

/** The plant's gains are read off the imaginary axis, clear of its resonances. */
const PROBE_ANGLE = 1.2;
/** Where a signal's gain is this many times its feedthrough, the solvers begin to lose the latter. */
const STEEP = 1e5;
/** At this many times its feedthrough, a gain is about to level off. */
const LEVEL = 10;
/** A feedthrough that shows only this far above the poles is rounding. */
const REACH = 1e10;
const HALVINGS = 50;
/** The loop may lie this far below the last signal to level off, such as a sensor with little noise. */
const SHARES = [1, 0.1, 0.01];
/** On every state and signal, so that a singular plant has a cost too. */
const ADDED_WEIGHT = 1e-10;
/** A squared norm up to this is of the order of 1. */
const MODEST_COST = 1e2;

/** The size of each entry of the response, near a frequency. */
export function gainProbe(system: ContinuousSystem): (radPerSecond: number) => Matrix {
  const [sweep, { D }] = [prepareSweep(system), system];
  return (radPerSecond) => {
    const probe = new ComplexMatrix(D.rows, D.columns, sweep([polar(radPerSecond, PROBE_ANGLE)]));
    return D.map((_, i, j) => abs(probe.get(i, j)));
  };
}

/** Of gains like the plant's: the size from each control to z, and from w to each measurement. */
function signalSizes(plant: ContinuousPlant, gains: Matrix): number[] {
  const [nw, nz] = [disturbanceCount(plant), errorCount(plant)];
  return [
    ...range(plant.controls).map((j) => gains.slice([0, nz], [nw + j, nw + j + 1]).norm()),
    ...range(plant.measurements).map((i) => gains.slice([nz + i, nz + i + 1], [0, nw]).norm()),
  ];
}

/**
 * Where the gains of the controls and measurements come down to their feedthroughs, by bisection, and a
 * few frequencies below. None if the gains are not far above them at `typical`, the frequency of the poles,
 * which integrators alone lack.
 */
export function likelyFrequencies(plant: ContinuousPlant, typical?: number): number[] {
  const gainsAt = gainProbe(plant.system);
  const feedthroughs = signalSizes(plant, plant.system.D);
  const excessesAt = (frequency: number): number[] =>
    signalSizes(plant, gainsAt(frequency)).map((size, k) => size / feedthroughs[k]);
  let [low, high] = [typical ?? 1 / REACH, REACH * (typical ?? 1)];
  const levelsOff = excessesAt(high).map((excess) => excess <= LEVEL);
  const exceeds = (frequency: number, factor: number): boolean =>
    excessesAt(frequency).some((excess, k) => levelsOff[k] && excess > factor);
  if (!exceeds(low, STEEP)) return [];
  for (let step = 0; step < HALVINGS; step++) {
    const middle = Math.sqrt(low * high);
    if (exceeds(middle, LEVEL)) low = middle;
    else high = middle;
  }
  return SHARES.map((share) => share * high).filter((frequency) => frequency > (typical ?? 0));
}

/** The cost matrix of the linear-quadratic regulator for z = C·x + D·u. */
const costToGo = (A: Matrix, B: Matrix, C: Matrix, D: Matrix): Matrix =>
  solveRiccati({
    A,
    B,
    Q: C.T.times(C).shifted(ADDED_WEIGHT),
    R: D.T.times(D).shifted(ADDED_WEIGHT),
    S: C.T.times(D),
  });

/**
 * Whether a scaled plant's best loop has a norm of the order of 1, judged by the costs of its H2 regulator
 * and filter and by their coupling. A plant with a tiny effort weight also levels off far above its poles,
 * but errors out of reach or a slow unstable zero keep its norm down there, where it is much larger.
 */
export function worksNearOne(plant: ContinuousPlant): boolean {
  const { A, B1, B2, C1, C2, D12, D21 } = plantBlocks(plant);
  const cost = attempt(() => {
    const [X, Y] = [costToGo(A, B2, C1, D12), costToGo(A.T, C2.T, B1.T, D21.T)];
    const coupling = largest(eigenvalues(X.times(Y)).map(abs));
    return largest([B1.T.times(X, B1).norm(), C1.times(Y, C1.T).norm(), coupling]);
  });
  return cost !== undefined && cost <= MODEST_COST;
}
