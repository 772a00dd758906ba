// The optimum at finitely many points of the set is a lower bound. The point that its solution misses most
// is added, until it misses none.
import { InputError, NoResultError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { largest, range } from '../../base/numbers.ts';
import { Affine } from '../../conic/affine.ts';
import { LmiProblem } from '../../conic/lmi.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { symmetricEigen } from '../../linalg/symmetric-eigen.ts';
import type { Point } from '../model/formulas.ts';
import type { SearchSet } from '../model/search.ts';

export interface Scenarios {
  /** No solution for the whole set costs less, up to the solver's accuracy. */
  readonly value: number;
  readonly values: number[];
  /** Where the constraints are tightest. */
  readonly point: Point;
  /** For each constraint, the scales that bring its diagonal to about one. */
  readonly scales: number[][];
}

type Pencils = (point: Point) => Matrix[];

const [ROUNDS, MISSED, ASYMMETRY] = [12, 1e-7, 1e-10];

const combined = ([first, ...others]: readonly Matrix[], values: readonly number[]): Matrix =>
  others.reduce((all, one, k) => all.plus(one, values[k]), first);

function requireSound(pencil: readonly Matrix[], place: number): Matrix[] {
  if (!pencil.every((F) => F.isFinite()))
    throw new InputError(`Matrix ${place + 1} of "positive" divides by zero on the set.`);
  if (pencil.some((F) => F.minus(F.T).maxAbs() > ASYMMETRY * F.maxAbs()))
    throw new InputError(`Matrix ${place + 1} of "positive" is not symmetric.`);
  return pencil.map((F) => F.symmetrized());
}

/** `cost` is the constant, then the coefficient of each unknown. */
export function solveScenarios(
  cost: readonly number[],
  constraints: readonly Pencils[],
  set: SearchSet,
  { shouldStop }: Monitor,
): Scenarios {
  const lmi = new LmiProblem();
  const y = cost.slice(1).map(() => lmi.scalar());
  const affine = ([first, ...others]: readonly Matrix[]): Affine =>
    Affine.of(first).plus(...others.map((F, k) => y[k].timesMatrix(F)));
  const add = (point: Point): void =>
    constraints.forEach((at, k) => lmi.positive(affine(requireSound(at(point), k))));
  set.samples.forEach(add);
  for (let round = 1; ; round++) {
    const {
      status,
      value,
      x: values,
    } = lmi.minimize(affine(cost.map((entry) => Matrix.row([entry]))));
    if (status === 'infeasible-primal')
      throw new NoResultError(
        'No values of the unknowns meet the constraints at all points of the set.',
      );
    if (status === 'infeasible-dual') throw new NoResultError('The cost has no lower bound.');
    const scales = constraints.map((at) => {
      const sizes = set.samples.map((point) =>
        combined(
          at(point).map((F) => F.map(Math.abs)),
          values.map(Math.abs),
        ),
      );
      const diagonal = range(sizes[0].rows).map((i) =>
        largest(sizes.map((size) => size.get(i, i))),
      );
      // A row that is all but zero at the optimum takes its unit from the unknowns' coefficients.
      const floor = MISSED * largest([...diagonal, ...at(set.samples[0]).map((F) => F.maxAbs())]);
      return diagonal.map((size) => 1 / Math.sqrt(size > floor ? size : floor / MISSED || 1));
    });
    const worst = set.worst((point) =>
      largest(
        constraints.map((at, k) => {
          const F = combined(requireSound(at(point), k), values);
          return -symmetricEigen(F.map((entry, i, j) => entry * scales[k][i] * scales[k][j]))
            .values[0];
        }),
      ),
    );
    if (worst.value <= MISSED || round === ROUNDS || shouldStop?.())
      return { value, values, point: worst.point, scales };
    add(worst.point);
  }
}
