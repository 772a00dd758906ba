// Shows a whole box to be unstable where probes cannot: on measured lines, or in a mode that w or z misses.
import { attempt } from '../../base/errors.ts';
import { largest, range, smallest } from '../../base/numbers.ts';
import {
  add,
  complex,
  distance,
  multiply,
  scale,
  subtract,
  type Complex,
} from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { eigenvalues } from '../../linalg/schur.ts';
import { solveDiscreteLyapunov, solveLyapunov } from '../../linalg/sylvester.ts';
import { symmetricEigen } from '../../linalg/symmetric-eigen.ts';
import type { LoopProblem } from '../checker/certificate.ts';
import type { Box, Cutter } from '../checker/cuts.ts';
import { dynamicsOf, isGrowing } from '../checker/growth.ts';
import { Unproven } from '../checker/rounding.ts';
import { isPolynomial } from '../subject.ts';

const SHARES_OF_GROWTH = [0, 0.2, 0.4, 0.6, 0.8];

/** The Lyapunov equation is singular where two poles mirror each other: σ moves the mirror away from them. */
function shiftFor(poles: readonly Complex[], isDiscrete: boolean): number {
  const pairs = poles.flatMap((a) =>
    poles.map((b) => (isDiscrete ? subtract(multiply(a, b), complex(1)) : scale(add(a, b), 0.5))),
  );
  const growth = largest(pairs.map(({ re }) => re));
  const shifts = growth > 0 ? SHARES_OF_GROWTH.map((share) => share * growth) : [NaN];
  const room = (sigma: number): number =>
    smallest(pairs.map((pair) => distance(pair, complex(sigma))));
  return shifts.reduce((a, b) => (room(b) > room(a) ? b : a));
}

/** From the Lyapunov equation at the box's centre. */
function growthOn(problem: LoopProblem, place: number, box: Box): number[] | undefined {
  const dynamics = dynamicsOf(problem, place, box);
  const [scaled, delta] = [dynamics.scaled, dynamics.delta].map(({ terms }) => terms.get(''));
  if (!scaled || !delta) return undefined;
  const n = scaled.rows;
  const A = new Matrix(n, n, scaled.centres).scaled(1 / delta.centres[0]);
  const { isDiscrete } = dynamics;
  const numbers = attempt(() => {
    const [sigma, Q] = [shiftFor(eigenvalues(A), isDiscrete), Matrix.identity(n).scaled(-1)];
    if (!(sigma >= 0)) return undefined;
    const X = isDiscrete
      ? solveDiscreteLyapunov(A.scaled((1 + sigma) ** -0.5), Q)
      : solveLyapunov(A.shifted(-sigma), Q);
    const { vectors } = symmetricEigen(X);
    return [
      sigma,
      ...range(n).map((i) => vectors.get(i, n - 1)),
      ...X.toRows().flatMap((row, i) => row.slice(0, i + 1)),
    ];
  });
  return numbers && isGrowing(dynamics, numbers) ? numbers : undefined;
}

/** A try costs many cuts, and a success saves many boxes. */
const [FREE_TRIES, TRIES_PER_SUCCESS] = [200, 20];

/** There is no such proof for a PID or a chain on a model. */
export class Instabilities {
  readonly #problem: LoopProblem;
  readonly #cutter: Cutter;
  readonly #places: number[];
  #tries = FREE_TRIES;

  constructor(problem: LoopProblem, cutter: Cutter) {
    [this.#problem, this.#cutter] = [problem, cutter];
    this.#places = problem.plants.flatMap((plant, k) =>
      ('lines' in plant ? plant.stableTurn !== undefined : isPolynomial(problem)) ? k : [],
    );
  }

  get canProve(): boolean {
    return this.#places.length > 0;
  }

  #entryOn(place: number, box: Box): string | undefined {
    if ('lines' in this.#problem.plants[place])
      return this.#cutter.isUnstable(place, box) ? `unstable ${place}` : undefined;
    try {
      const numbers = growthOn(this.#problem, place, box);
      return numbers && ['growing', place, ...numbers].join(' ');
    } catch (error) {
      if (error instanceof Unproven) return undefined;
      throw error;
    }
  }

  /** The box's entry in the certificate. */
  entryFor(box: Box): string | undefined {
    return this.#places.reduce<string | undefined>(
      (found, place) => found ?? this.#entryOn(place, box),
      undefined,
    );
  }

  /** For a box that probes could rule out too, in smaller parts. */
  whileItPays(box: Box): string | undefined {
    if (this.#tries <= 0) return undefined;
    const entry = this.entryFor(box);
    this.#tries += entry ? TRIES_PER_SUCCESS : -1;
    return entry;
  }
}
