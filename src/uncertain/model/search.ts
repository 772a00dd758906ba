// Points of an uncertainty set, and the search for its worst one. A search proves nothing, but shows how
// much a proof has given away.
import { attempt, InputError } from '../../base/errors.ts';
import { clamp, range } from '../../base/numbers.ts';
import { seededRandom } from '../../base/random.ts';
import type { Region } from '../../certify/checker/certificate.ts';
import { solve } from '../../linalg/lu.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { symmetricEigen } from '../../linalg/symmetric-eigen.ts';
import { domainOf, type Domain } from '../../sos/domain.ts';
import { corners } from '../../sos/full-block.ts';
import type { Polynomial } from '../../sos/polynomial.ts';
import { multidirectionalSearch } from '../../synthesize/methods/simplex/multidirectional.ts';
import type { Point } from './formulas.ts';

export interface Worst {
  readonly point: Point;
  readonly value: number;
}

/** Of a constraint's size. */
const ON_THE_SET = 1e-11;
const [NEWTON_STEPS, DAMPING] = [40, 1e-14];
const [SAMPLES, MOST_CORNER_BITS, LOCAL_STARTS, TRIALS_PER_PARAMETER] = [64, 7, 3, 80];

interface Constraint {
  readonly G: Polynomial;
  readonly slopes: readonly Polynomial[];
  readonly isEquation: boolean;
}

export class SearchSet {
  readonly region: Region;
  readonly domain: Domain;
  /** The point nearest the middle first, then corners, then random ones. */
  readonly samples: readonly Point[];
  readonly #constraints: readonly Constraint[];

  constructor(region: Region) {
    [this.region, this.domain] = [region, domainOf(region)];
    const { variables, weights, zero } = this.domain;
    const own = weights.filter(({ name }) => name.startsWith('constraint')).map(({ G }) => G);
    this.#constraints = [...own, ...zero].map((given) => {
      const G = given.scaled(1 / (given.size() || 1));
      return {
        G,
        slopes: range(variables).map((k) => G.derivative(k)),
        isEquation: zero.includes(given),
      };
    });
    const random = seededRandom(1);
    const drawn = (value: () => number): Point[] =>
      range(SAMPLES).map(() => range(variables).map(value));
    this.samples = [
      range(variables).map(() => 0),
      ...(variables <= MOST_CORNER_BITS
        ? corners(variables)
        : drawn(() => (random.uniform() < 0.5 ? -1 : 1))),
      ...drawn(() => 2 * random.uniform() - 1),
    ].flatMap((point) => {
      const inside = this.nearTo(point);
      return inside ? [inside] : [];
    });
    if (this.samples.length === 0)
      throw new InputError(
        'No point was found that meets the constraints within the ranges of the parameters.',
      );
  }

  #withinRanges(point: Point): number[] {
    const length = this.region.shape === 'ball' ? Math.max(1, Math.hypot(...point)) : 1;
    return point.map((value) => clamp(value / length, -1, 1));
  }

  /** A point of the set, by Gauss–Newton steps on the constraints that `start` misses. */
  nearTo(start: Point): Point | undefined {
    let point = this.#withinRanges(start);
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const missed = this.#constraints.flatMap(({ G, slopes, isEquation }) => {
        const { values, vectors } = symmetricEigen(G.at(point));
        if ((isEquation ? Math.abs(values[0]) : -values[0]) <= ON_THE_SET) return [];
        const v = vectors.slice(ALL, [0, 1]);
        return [
          { value: values[0], slope: slopes.map((slope) => v.T.times(slope.at(point), v).data[0]) },
        ];
      });
      if (missed.length === 0) return point;
      const J = Matrix.from(missed.map(({ slope }) => slope));
      const move = attempt(() =>
        J.T.times(
          solve(J.times(J.T).shifted(DAMPING), Matrix.column(missed.map(({ value }) => value))),
        ),
      );
      if (!move?.isFinite()) return undefined;
      point = this.#withinRanges(point.map((value, k) => value - move.data[k]));
    }
    return undefined;
  }

  /** Where `badness` is largest: the samples, and a direct search from the worst of them. */
  worst(badness: (point: Point) => number): Worst {
    const rated = this.samples
      .map((point) => ({ point, value: badness(point) }))
      .sort((a, b) => b.value - a.value || 0);
    let [worst] = rated;
    for (const start of rated.slice(0, LOCAL_STARTS)) {
      let trials = TRIALS_PER_PARAMETER * start.point.length;
      const value = (x: Point): number => {
        trials--;
        const point = this.nearTo(x);
        if (!point) return Infinity;
        const own = badness(point);
        if (own > worst.value) worst = { point, value: own };
        return -own;
      };
      if (!Number.isFinite(worst.value)) break;
      multidirectionalSearch(
        { value },
        { x: start.point, value: -start.value },
        { random: seededRandom(1), isOver: () => trials <= 0 || worst.value === Infinity },
      );
    }
    return worst;
  }
}
