import type { Monitor } from '../../base/monitor.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { realized, type Candidate, type Structure } from '../../specify/structures/structure.ts';
import type { Assessment } from '../criteria/criterion.ts';
import { kindOf } from '../criteria/index.ts';
import { meritOf, surrogateOf, type Aim } from './aim.ts';
import { minimize } from './bfgs.ts';

/** A controller with the assessment of the objective. */
export interface Tuned<Kind extends Structure = Structure> extends Candidate<Kind>, Assessment {
  /** Of the hard limits, in their order. */
  readonly limits: readonly Assessment[];
  /** γ, raised by the penalties. Controllers are ranked by this. */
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
  #peakFrequencies: number[][] = [];
  #inverseHessian: Matrix | undefined;
  readonly #leastP: number;
  readonly #aim: Aim;

  constructor(aim: Aim, start: Start<Kind>) {
    this.#leastP = start.isTuned ? LEAST_P_WHEN_TUNED : 0;
    this.#aim = aim;
    this.best = this.#current = this.#assessed(start);
  }

  /** Returns whether the grid overlooked a peak, so that the round is worth repeating. */
  run(round: Round, { shouldStop }: Monitor): boolean {
    const [p, maxSteps] = [Math.max(round.p, this.#leastP), round.maxSteps];
    const from = this.#current;
    const { structure } = from;
    const experiences = [from, ...from.limits].map((assessment, k) => ({
      assessment,
      peakFrequencies: this.#peakFrequencies[k],
    }));
    const surrogate = surrogateOf(this.#aim, from, experiences, p);
    const settings = {
      maxSteps,
      tolerance: TOLERANCE / p,
      inverseHessian: this.#inverseHessian,
      shouldStop,
    };
    const { x, value, inverseHessian } = minimize(
      { ...structure, ...surrogate },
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
    const K = realized({ structure, parameters });
    const assessments = this.#aim.map((criterion) => kindOf(criterion).assess(criterion, K));
    this.#peakFrequencies = assessments.map(({ peaks }, k) =>
      [...(this.#peakFrequencies.at(k) ?? []), ...peaks.map((peak) => peak.radPerSecond)].slice(
        -REMEMBERED_PEAKS,
      ),
    );
    const [objective, ...limits] = assessments;
    return {
      structure,
      parameters,
      ...objective,
      limits,
      merit: meritOf(assessments, { structure, parameters }),
    };
  }
}
