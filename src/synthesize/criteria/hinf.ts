import { complex } from '../../linalg/complex.ts';
import { distinctFrequencies, gridAroundPoles } from '../../lti/frequency-grid.ts';
import type { ContinuousPlant } from '../../lti/generalized-plant.ts';
import { assess, stabilizes } from '../tuner/loops.ts';
import type { CriterionKind, Experience } from './criterion.ts';
import { gridObjective } from './grid-objective.ts';

/** The worst H∞ norm over the plants. */
export interface HinfCriterion {
  readonly kind: 'hinf';
  readonly plants: readonly ContinuousPlant[];
}

const GRID = { perDecade: 12, offsets: [-3, -1.2, -0.5, 0, 0.5, 1.2, 3] };

/** A loop with more poles has so many resonances that each gets fewer points. */
const MANY_POLES = 80;
const SPARSE_GRID = { ...GRID, offsets: [-1, 0, 1] };

/** In rad/s: dense at the closed loop's resonances, and wherever it has peaked before. */
const tuningGrid = ({ assessment: { poles }, peakFrequencies }: Experience): number[] =>
  distinctFrequencies([
    ...gridAroundPoles(poles, poles.length > MANY_POLES ? SPARSE_GRID : GRID),
    ...peakFrequencies,
  ]);

export const hinf: CriterionKind<HinfCriterion> = {
  assess: ({ plants }, K, mayEstimate) => assess(plants, K, mayEstimate),
  surrogate: ({ plants }, around, experience, p) => ({
    evaluate: gridObjective(
      plants,
      around,
      tuningGrid(experience).map((frequency) => complex(0, frequency)),
      p,
    ),
    isAdmissible: (parameters) => stabilizes(plants, around.structure.realize(parameters)),
  }),
};
