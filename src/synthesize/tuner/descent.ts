import type { Monitor } from '../../base/monitor.ts';
import { complex } from '../../linalg/complex.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { distinctFrequencies, gridAroundPoles } from '../../lti/frequency-grid.ts';
import type { ContinuousPlant } from '../../lti/generalized-plant.ts';
import { realized, type Candidate, type Structure } from '../../specify/structures/structure.ts';
import { minimize } from './bfgs.ts';
import { gridObjective } from './grid-objective.ts';
import { assess, stabilizes, type Assessment } from './loops.ts';

export interface Tuned<Kind extends Structure = Structure> extends Candidate<Kind>, Assessment {
  /** γ, raised by the structure's penalty. Controllers are ranked by this. */
  readonly merit: number;
}

export interface Start<Kind extends Structure = Structure> extends Candidate<Kind> {
  /** It is close to a tuned controller, which the first rounds' blunt norms would only undo. */
  readonly isTuned?: boolean;
}

export interface Round {
  /** The order of the norm that stands in for the maximum. */
  readonly p: number;
  readonly maxSteps: number;
}

const GRID = { perDecade: 12, offsets: [-3, -1.2, -0.5, 0, 0.5, 1.2, 3] };
const LEAST_P_WHEN_TUNED = 512;
const REMEMBERED_PEAKS = 120;
/** A round's steps stop paying once they gain less than this over p. */
const TOLERANCE = 2e-3;
/** The true norm may exceed the grid's by this over p. */
const OVERLOOKED = 2;

/**
 * The descent from one stabilizing start. Each round minimizes a p-norm on a grid; the true norm is then
 * computed and its peaks join the grid for good. With p rising, that exchange converges on the true norm.
 */
export class Descent<Kind extends Structure> {
  /** The best controller passed so far, by its true norm. */
  best: Tuned<Kind>;
  #current: Tuned<Kind>;
  #peakFrequencies: number[] = [];
  #inverseHessian: Matrix | undefined;
  readonly #leastP: number;
  readonly #plants: readonly ContinuousPlant[];

  constructor(plants: readonly ContinuousPlant[], start: Start<Kind>) {
    this.#leastP = start.isTuned ? LEAST_P_WHEN_TUNED : 0;
    this.#plants = plants;
    this.best = this.#current = this.#assessed(start);
  }

  /** Returns whether the grid overlooked a peak, so that the round is worth repeating. */
  run(round: Round, { shouldStop }: Monitor): boolean {
    const [p, maxSteps] = [Math.max(round.p, this.#leastP), round.maxSteps];
    const from = this.#current;
    const { structure } = from;
    const frequencies = distinctFrequencies([
      ...gridAroundPoles(from.poles, GRID),
      ...this.#peakFrequencies,
    ]);
    const evaluate = gridObjective(
      this.#plants,
      from,
      frequencies.map((frequency) => complex(0, frequency)),
      p,
    );
    const isAdmissible = (x: readonly number[]): boolean =>
      stabilizes(this.#plants, structure.realize(x));
    const settings = {
      maxSteps,
      tolerance: TOLERANCE / p,
      inverseHessian: this.#inverseHessian,
      shouldStop,
    };
    const { x, value, inverseHessian } = minimize(
      { ...structure, evaluate, isAdmissible },
      from.parameters,
      settings,
    );
    const reached = this.#assessed({ structure, parameters: x });
    this.#inverseHessian = inverseHessian;
    if (reached.merit < this.best.merit) this.best = reached;
    // A pole that slipped between the points can leave the loop far worse than it was.
    if (reached.merit < 2 * from.merit) this.#current = reached;
    return Math.log(reached.merit) - value > OVERLOOKED / p;
  }

  #assessed({ structure, parameters }: Candidate<Kind>): Tuned<Kind> {
    const assessment = assess(this.#plants, realized({ structure, parameters }));
    this.#peakFrequencies = [
      ...this.#peakFrequencies,
      ...assessment.peaks.map((peak) => peak.radPerSecond),
    ].slice(-REMEMBERED_PEAKS);
    const merit = assessment.gamma * Math.exp(structure.penalty?.(parameters)?.value ?? 0);
    return { structure, parameters, ...assessment, merit };
  }
}
