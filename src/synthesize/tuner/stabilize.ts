import { attempt } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { largest } from '../../base/numbers.ts';
import { abs, complex } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { gridAroundPoles } from '../../lti/frequency-grid.ts';
import {
  generalizedPlant,
  plantBlocks,
  type ContinuousPlant,
} from '../../lti/generalized-plant.ts';
import { areStable } from '../../lti/state-space.ts';
import { realized, type Candidate } from '../../specify/structures/structure.ts';
import { minimize } from './bfgs.ts';
import { gridObjective } from '../criteria/grid-objective.ts';
import { loopPoles } from './loops.ts';

const MAX_ROUNDS = 40;
const STEPS_PER_ROUND = 12;
const NORM_ORDER = 8;
/** After each round the line closes in on the rightmost pole, to this share of their distance. */
const KEPT_GAP = 0.3;
/** Gives up once the gap is this small beside the way still to go. */
const HOPELESS_GAP = 1e-3;

/** The map from noise on u and y to y and u, in which no closed-loop pole can hide. */
function gangOfFour(plant: ContinuousPlant): ContinuousPlant {
  const { A, B2, C2, D22 } = plantBlocks(plant);
  const [n, nu, ny] = [A.rows, plant.controls, plant.measurements];
  const D21 = Matrix.beside(D22, Matrix.identity(ny));
  const blocks = {
    B1: Matrix.beside(B2, Matrix.zeros(n, ny)),
    C1: Matrix.stacked(C2, Matrix.zeros(nu, n)),
    D11: Matrix.stacked(D21, Matrix.zeros(nu, nu + ny)),
    D12: Matrix.stacked(D22, Matrix.identity(nu)),
  };
  return generalizedPlant({ ...blocks, A, B2, C2, D21, D22 }, null);
}

/**
 * Moves a controller until it stabilizes every plant, or gives up, and counts the rounds. The loop's gain on a line to the right
 * of all its poles is minimized, which pushes them away; the line then follows them to the left.
 */
export function stabilize(
  plants: readonly ContinuousPlant[],
  start: Candidate,
  { shouldStop }: Monitor,
): { parameters: readonly number[]; rounds: number } {
  const { structure } = start;
  const probes = plants.map(gangOfFour);
  let [candidate, line, round] = [start, Infinity, 0];
  for (; round < MAX_ROUNDS; round++) {
    const poles = loopPoles(plants, realized(candidate));
    if (!poles || areStable(poles, null)) break;
    const rightmost = poles.reduce((a, b) => (b.re > a.re ? b : a));
    const firstGap = Math.max(rightmost.re, abs(rightmost) / 100) || 1 / 100;
    const gap = round === 0 ? firstGap : KEPT_GAP * (line - rightmost.re);
    if (gap < HOPELESS_GAP * rightmost.re || shouldStop?.()) break;
    const at = (line = rightmost.re + gap);
    const shifted = poles.map((pole) => complex(pole.re - at, pole.im));
    const points = gridAroundPoles(shifted, { perDecade: 6, offsets: [-2, -1, 0, 1, 2] }).map(
      (frequency) => complex(at, frequency),
    );
    const isAdmissible = (x: readonly number[]): boolean =>
      largest(loopPoles(plants, structure.realize(x))?.map((pole) => pole.re) ?? [Infinity]) < at;
    const evaluate = attempt(() => gridObjective(probes, candidate, points, NORM_ORDER));
    if (!evaluate) break;
    const { x } = minimize({ ...structure, evaluate, isAdmissible }, candidate.parameters, {
      maxSteps: STEPS_PER_ROUND,
      tolerance: 1e-3,
      shouldStop,
    });
    candidate = { structure, parameters: x };
  }
  return { parameters: candidate.parameters, rounds: round };
}
