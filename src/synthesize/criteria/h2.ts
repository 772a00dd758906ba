import { attempt } from '../../base/errors.ts';
import { largest } from '../../base/numbers.ts';
import { complex } from '../../linalg/complex.ts';
import { closeLoop, type ContinuousPlant } from '../../lti/generalized-plant.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import { withHeldFeedthrough, type HeldFeedthrough } from '../h2/feedthrough.ts';
import { averagedNorm, loopH2Norm } from '../h2/norm.ts';
import { withHeldResponse } from '../h2/held-response.ts';
import { frequencyQuadrature } from '../h2/quadrature.ts';
import { assess, stabilizes } from '../tuner/loops.ts';
import type { CriterionKind } from './criterion.ts';
import { gridObjective } from './grid-objective.ts';

/** The worst H2 norm over the plants. */
export interface H2Criterion {
  readonly kind: 'h2';
  readonly plants: readonly ContinuousPlant[];
  /** In rad/s: the norm is then the `averagedNorm` with this corner, which any feedthrough has. */
  readonly corner?: number;
  /** For the plain norm: a controller is judged with its feedthrough set to this. */
  readonly held?: HeldFeedthrough;
}

/** Three points a panel are good to 1e-4, which serves up to this p; five to 1e-7. */
const ROUGH_P = 256;

export const h2Value = (plant: ContinuousPlant, K: ContinuousSystem, corner?: number): number =>
  attempt(() =>
    corner === undefined ? loopH2Norm(plant, K) : averagedNorm(closeLoop(plant, K), corner),
  ) ?? Infinity;

export const h2: CriterionKind<H2Criterion> = {
  assess({ plants, corner, held }, given) {
    const K = withHeldFeedthrough(given, held);
    // The norm has no peak, but the loop's own tell where another state would help.
    const loops = assess(plants, K);
    if (loops.gamma === Infinity) return loops;
    return { ...loops, gamma: largest(plants.map((plant) => h2Value(plant, K, corner))) };
  },
  surrogate({ plants, corner, held }, around, { assessment: { poles } }, p) {
    const nodes = frequencyQuadrature([...poles, complex(-(corner ?? 1))], p <= ROUGH_P ? 3 : 5);
    const points = nodes.map(({ at }) => complex(0, at));
    const weights = nodes.map(
      ({ at, weight }) =>
        (weight / Math.PI) * (corner === undefined ? 1 : (2 * corner) / (corner ** 2 + at ** 2)),
    );
    const structure = held ? withHeldResponse(around.structure, held) : around.structure;
    return {
      evaluate: gridObjective(
        plants,
        { structure, parameters: around.parameters },
        points,
        p,
        weights,
      ),
      isAdmissible: (parameters) => stabilizes(plants, structure.realize(parameters)),
    };
  },
};
