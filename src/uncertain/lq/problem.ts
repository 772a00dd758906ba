// The LQ paper's problem: the least of ∫ trace(X₀·G(α))·f(α) dα over gains u = K(α)·y, where xᵀ·G·x is the cost from x.
import { attempt, InputError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { cholesky } from '../../linalg/cholesky.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { symmetricEigen } from '../../linalg/symmetric-eigen.ts';
import { basisOn } from '../../sos/division.ts';
import { namesOf, polynomialOf, requireSymmetric, unscaledPoint } from '../../sos/domain.ts';
import { valueAt, type Monomial } from '../../sos/monomials.ts';
import { Polynomial } from '../../sos/polynomial.ts';
import { evaluator, requireShape, type Formulas, type Point } from '../model/formulas.ts';
import { quadratureOn } from '../model/quadrature.ts';
import { regionOf } from '../model/region.ts';
import { SearchSet } from '../model/search.ts';
import type { RobustLq } from './settings.ts';

/** The problem at one point, and that point's share of the integral. */
export interface Frozen extends Readonly<Record<'A' | 'B' | 'C' | 'Q', Matrix>> {
  readonly point: Point;
  readonly weight: number;
}

export interface LqProblem {
  readonly set: SearchSet;
  readonly formulas: Readonly<Record<'A' | 'B' | 'C' | 'Q' | 'R', Formulas>>;
  readonly R: Matrix;
  readonly X0: Matrix;
  readonly given: Polynomial | undefined;
  /** The monomials that the gain may have. */
  readonly gainBasis: readonly Monomial[];
  readonly at: (point: Point, weight?: number) => Frozen;
  /** A fine rule for the figures, and a coarse one for the search. */
  readonly nodes: readonly Frozen[];
  readonly coarse: readonly Frozen[];
}

const [FINE_NODES, COARSE_NODES] = [4000, 150];
/** Of a matrix's largest entry. */
const ROUNDING = 1e-12;

const isSemidefinite = (matrix: Matrix): boolean =>
  symmetricEigen(matrix).values[0] >= -ROUNDING * matrix.maxAbs();

function gainBasisOf(
  { gainDegree, scheduledOn }: RobustLq,
  { domain, region }: SearchSet,
  given: Polynomial | undefined,
): Monomial[] {
  const names = namesOf(region.parameters);
  const stray = scheduledOn?.find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new InputError(
      `"scheduledOn" names ${stray}, which is no parameter: choose from ${names.join(', ')}.`,
    );
  const degree = gainDegree ?? given?.degree ?? 0;
  const isTold = (monomial: Monomial): boolean =>
    monomial.every((power, k) => power === 0 || (scheduledOn ?? names).includes(names[k]));
  if (given && (given.degree > degree || !given.terms.every(([monomial]) => isTold(monomial))))
    throw new InputError(
      'The given gain has a higher degree than "gainDegree", or a parameter that is not in "scheduledOn".',
    );
  // Only a controller that is told every parameter can use the equations to do without some monomials.
  return basisOn(scheduledOn || given?.degree ? { ...domain, zero: [] } : domain, degree).filter(
    isTold,
  );
}

export function lqProblem(settings: RobustLq): LqProblem {
  const set = new SearchSet(regionOf(settings));
  const [{ parameters }, { system }] = [set.region, settings];
  const n = system.A.length;
  const square = (name: string, size: number, given?: Formulas): Formulas => {
    const own = requireShape(given ?? Matrix.identity(size).toRows(), name, size, size);
    requireSymmetric(polynomialOf(own, parameters), name);
    return own;
  };
  const [A, B] = [requireShape(system.A, 'A', n, n), requireShape(system.B, 'B', n)];
  const C = system.C
    ? requireShape(system.C, 'C', system.C.length, n)
    : Matrix.identity(n).toRows();
  const formulas = {
    A,
    B,
    C,
    Q: square('Q', n, settings.Q),
    R: square('R', B[0].length, settings.R),
  };
  const [R, X0] = [formulas.R, square('X0', n, settings.X0)].map((own) =>
    polynomialOf(own, parameters).at([]),
  );
  if (!attempt(() => cholesky(R)))
    throw new InputError('R is not positive definite: give every input a cost.');
  if (!isSemidefinite(X0) || X0.maxAbs() === 0)
    throw new InputError('X0 is no covariance: it must be positive semidefinite, and not zero.');
  const values = [A, B, C, formulas.Q, [[settings.weighting ?? 1]]].map((own) =>
    evaluator(own, parameters),
  );
  function at(point: Point, volume = 0): Frozen {
    const all = values.map((own) => own(point));
    const fault = !all.every((matrix) => matrix.isFinite())
      ? 'An entry divides by zero'
      : !isSemidefinite(all[3])
        ? 'Q is not positive semidefinite'
        : all[4].data[0] < -ROUNDING && 'The weighting is negative';
    if (!fault)
      return { point, weight: volume * all[4].data[0], A: all[0], B: all[1], C: all[2], Q: all[3] };
    const place = unscaledPoint(parameters, point).map(
      (value, k) => `${parameters[k].name} = ${figure(value)}`,
    );
    throw new InputError(`${fault} at ${place.join(', ')}.`);
  }
  const [nodes, coarse] = [FINE_NODES, COARSE_NODES].map((count) =>
    quadratureOn(set, count).map(({ point, weight }) => at(point, weight)),
  );
  if (!coarse.some(({ weight, Q }) => weight > 0 && Q.maxAbs() > 0))
    throw new InputError('The weighting or Q is zero throughout the set.');
  const given =
    settings.gain &&
    polynomialOf(requireShape(settings.gain, 'The gain', B[0].length, C.length), parameters);
  return {
    set,
    formulas,
    R,
    X0,
    given,
    gainBasis: gainBasisOf(settings, set, given),
    at,
    nodes,
    coarse,
  };
}

/** ∫ trace(X₀·P)·f. */
export function integratedCost({ nodes, X0 }: LqProblem, P: Polynomial): Polynomial {
  const moment = (monomial: Monomial): number =>
    sum(nodes.map(({ point, weight }) => weight * valueAt(monomial, point)));
  return Polynomial.of(Polynomial.of(X0).times(P).trace().weighed(moment));
}
