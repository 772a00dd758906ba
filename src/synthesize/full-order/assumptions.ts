// What the Riccati equations need of a plant, told in the engineer's terms, and how a plant that lacks
// it is perturbed into one that has it.
import { NoResultError } from '../../base/errors.ts';
import { toHz } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { abs, distance } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { qr, rankAbove } from '../../linalg/qr.ts';
import { eigenvalues } from '../../linalg/schur.ts';
import { spectralNorm } from '../../linalg/svd.ts';
import {
  generalizedPlant,
  plantBlocks,
  type ContinuousPlant,
  type PlantBlocks,
} from '../../lti/generalized-plant.ts';
import { hiddenPoles, isShownStabilizable } from '../../lti/hidden-poles.ts';
import { minimalRealization } from '../../lti/minimal.ts';
import { splitStable } from '../../lti/split.ts';
import { areStable, poles, stateCount } from '../../lti/state-space.ts';
import { dualBlocks, standardForm, stateFeedback, withUnitD12 } from './central-controller.ts';
import { HUGE_GAMMA } from './gamma-search.ts';

/** Of a scaled plant, a smaller feedthrough is as good as none. */
const NEGLIGIBLE_FEEDTHROUGH = 1e-9;
/** And below this it may be. */
const FAINT_FEEDTHROUGH = 1e-4;
const SAME_POLE = 1e-6;

/** What one side of the problem lacks: the control side, or by duality the measurement side. */
interface Lacks {
  readonly feedthrough: boolean;
  readonly axisWeight: boolean;
}

export interface Singularity {
  readonly control: Lacks;
  readonly measurement: Lacks;
}

/** Refuses a plant with a pole, not strictly stable, that the loop from u to y does not hold. */
export function requireStabilizable(plant: ContinuousPlant, radPerSecond: number): void {
  const { A, B2, C2, D22 } = plantBlocks(plant);
  const loop = { A, B: B2, C: C2, D: D22, Ts: null };
  const minimal = minimalRealization(loop);
  if (stateCount(minimal) === A.rows) return;
  const suspects = poles(splitStable(loop).rest);
  const stuck = hiddenPoles(loop, minimal).find(
    (pole) =>
      !areStable([pole], null) &&
      suspects.some((other) => distance(pole, other) <= SAME_POLE * (1 + abs(pole))),
  );
  if (!stuck || isShownStabilizable(loop)) return;
  const cure =
    abs(stuck) <= SAME_POLE
      ? 'A weight with an integrator must be in the loop, and integral action needs a plant with a steady-state gain: "design" does without it on --integrator 0.'
      : 'Remove it from the model, or add an actuator or a sensor for it.';
  throw new NoResultError(
    `No controller can stabilize this plant: its pole at ${figure(toHz(abs(stuck) * radPerSecond))} Hz is not stable, and the controls do not move it or the measurements do not see it. ${cure}`,
  );
}

/** Adds a small weight on the controls, the states or both to z. */
function weighted(p: PlantBlocks, { feedthrough, axisWeight }: Lacks, size: number): PlantBlocks {
  const [n, nu] = [p.A.rows, p.B2.columns];
  const extra = Matrix.identity(n + nu)
    .slice([axisWeight ? 0 : n, feedthrough ? n + nu : n])
    .scaled(size);
  return {
    ...p,
    C1: Matrix.stacked(p.C1, extra.slice([0], [0, n])),
    D11: Matrix.stacked(p.D11, Matrix.zeros(extra.rows, p.D11.columns)),
    D12: Matrix.stacked(p.D12, extra.slice([0], [n])),
  };
}

/** The plant with what it lacks added at the given size. Its γ is no lower than the original's. */
export function regularized(
  plant: ContinuousPlant,
  { control, measurement }: Singularity,
  size: number,
): ContinuousPlant {
  const dual = dualBlocks(weighted(plantBlocks(plant), control, size));
  return generalizedPlant(dualBlocks(weighted(dual, measurement, size)), null);
}

/**
 * Whether D₁₂ is singular, or so small that the regulator's poles fly off. The Riccati equation then loses
 * the slow ones in rounding, and would refuse a γ that can be reached.
 */
function lacksFeedthrough(blocks: PlantBlocks): boolean {
  const factors = qr(blocks.D12);
  const hasFullRank = (floor: number): boolean => rankAbove(factors, floor) === blocks.D12.columns;
  if (hasFullRank(FAINT_FEEDTHROUGH)) return false;
  if (!hasFullRank(NEGLIGIBLE_FEEDTHROUGH)) return true;
  const normal = withUnitD12(blocks).blocks;
  const regulator = stateFeedback(normal, HUGE_GAMMA);
  return (
    !regulator ||
    eigenvalues(normal.A.plus(normal.B2.times(regulator.F2))).some(
      (pole) => abs(pole) * FAINT_FEEDTHROUGH > 1,
    )
  );
}

export function findSingularity(plant: ContinuousPlant): Singularity {
  const given = plantBlocks(plant);
  const control = { feedthrough: lacksFeedthrough(given), axisWeight: false };
  const measurement = { feedthrough: lacksFeedthrough(dualBlocks(given)), axisWeight: false };
  const { blocks } = standardForm(regularized(plant, { control, measurement }, 1));
  return {
    control: { ...control, axisWeight: !stateFeedback(blocks, HUGE_GAMMA) },
    measurement: { ...measurement, axisWeight: !stateFeedback(dualBlocks(blocks), HUGE_GAMMA) },
  };
}

/** One sentence for each thing lacking; none for a regular plant. */
export function singularityRemarks({ control, measurement }: Singularity): string[] {
  return [
    control.feedthrough &&
      'Nothing limits the control effort at high frequency (D12 is singular, or nearly), so the best gains may grow without bound: give every control an effort weight that does not roll off.',
    measurement.feedthrough &&
      'A measurement has no sensor noise at high frequency (D21 is singular, or nearly), so the best gains may grow without bound: add noise to every measurement.',
    control.axisWeight &&
      'The weighted errors do not see an undamped mode, or the controls have no effect on them at some frequency: weight that mode, and the control effort at all frequencies.',
    measurement.axisWeight &&
      'No disturbance excites an undamped mode, or none reaches the measurements at some frequency: add a disturbance at the plant input, and sensor noise at all frequencies.',
  ].filter((remark) => remark !== false);
}

/** The part of D₁₁ that no feedthrough of a controller can cancel; a bound on γ for any plant. */
export function uncancelledFeedthrough(plant: ContinuousPlant): number {
  const beyondReach = ({ D11, D12 }: PlantBlocks): number => {
    const factors = qr(D12);
    return spectralNorm(factors.timesQTransposed(D11).slice([rankAbove(factors, 0)]));
  };
  const blocks = plantBlocks(plant);
  return Math.max(beyondReach(blocks), beyondReach(dualBlocks(blocks)));
}
