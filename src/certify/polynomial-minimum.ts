// Minimizes a polynomial under polynomial matrix inequalities (thesis chapter 4): f − t + ⟨S, G⟩ is a sum
// of squares. The bound is proven, and the minimizers come from the dual side.
import { InputError, NoResultError } from '../base/errors.ts';
import { parseExpression } from '../base/expression.ts';
import type { Monitor } from '../base/monitor.ts';
import { largest, range, smallest } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { atomsOf } from '../sos/atoms.ts';
import { domainOf, polynomialOf, unscaledPoint, violationAt, type Domain } from '../sos/domain.ts';
import { MARGINS, rungsOf, type Rung } from '../sos/ladder.ts';
import { Polynomial } from '../sos/polynomial.ts';
import { SosProgram, squaresToJson, type Requirement, type SosSolution } from '../sos/program.ts';
import { describeSize, relaxationSize } from '../sos/size.ts';
import type { Parameter, ProofOf, Region } from './checker/certificate.ts';
import { flawIn } from './checker/index.ts';
import { roundedDown, roundedUp } from './figures.ts';
import { formulasIn, regionConstraints, type PolynomialProblem } from './polynomial-problem.ts';

export interface Minimizer {
  readonly point: number[];
  readonly value: number;
}

export interface PolynomialMinimum {
  readonly region: Region;
  readonly proof: ProofOf<'polynomial-bound'> | undefined;
  readonly degree: number;
  /** Points that meet the constraints and reach the bound, both to `EXACT`. Empty where the relaxation is not exact. */
  readonly minimizers: Minimizer[];
}

/** Of a polynomial's size on the ranges. */
const EXACT = 1e-5;
/** In the scaled variables. */
const SAME_POINT = 1e-2;
const HIGHER_DEGREES = 5;
/** Of a derived range's width. */
const WIDENING = 0.05;
const FINEST_MARGIN = 1e-9;

const EMPTY = 'No point meets the constraints within the ranges.';

function rungsFor(
  f: Polynomial,
  domain: Domain,
  patience: { degree?: number; timeLimit?: number },
): Rung[] {
  const own = largest([
    2,
    ...[f, ...domain.zero, ...domain.weights.map(({ G }) => G)].map(({ degree }) => degree),
  ]);
  if (patience.degree !== undefined && patience.degree < own)
    throw new InputError(`The degree must be at least that of the problem, ${own}.`);
  const degrees = range(HIGHER_DEGREES).map((k) => 2 * (Math.ceil(own / 2) + k));
  const sizeAt = (degree: number): Rung['size'] => relaxationSize(domain, [{ size: 1, degree }]);
  return rungsOf(
    { degrees, sizeAt, advice: 'Use fewer variables, or polynomials of a lower degree.' },
    patience,
  );
}

function lowest(
  f: Polynomial,
  domain: Domain,
  degree: number,
  margin: number,
  { shouldStop }: Monitor,
): SosSolution & { below: Requirement } {
  const [program, unit] = [
    new SosProgram(domain),
    f.minus(f.at(range(domain.variables).map(() => 0))).size() || 1,
  ];
  const t = program.scalar();
  const below = program.require(f.minus(t.scaled(unit)), { degree, margin, unit });
  const solution = program.maximize(t, { shouldStop });
  return { ...solution, value: unit * solution.value, below };
}

/** Ranges that hold every minimizer. They only choose the region: the certificate claims nothing outside it. */
function derivedRanges(problem: PolynomialProblem, monitor: Monitor): Parameter[] {
  const { variables, minimize } = problem;
  const parameters = variables.map(({ name, low = -1, high = 1 }, k) =>
    variables[k].low === undefined || variables[k].high === undefined
      ? { name, low: -1, high: 1 }
      : { name, low, high },
  );
  const { nonNegative, zero } = regionConstraints(problem.constraints);
  const ends = variables.flatMap(({ name, low, high }) => [
    ...(low === undefined ? [] : [`${name} - (${low})`]),
    ...(high === undefined ? [] : [`${high} - ${name}`]),
    ...(low === undefined || high === undefined
      ? []
      : [`(${name} - (${low}))*(${high} - ${name})`]),
  ]);
  const given = domainOf({
    parameters,
    shape: 'free',
    nonNegative: [...nonNegative, ...ends.map((end) => [[end]])],
    zero,
  });
  const [f, origin] = [polynomialOf([[minimize]], parameters), variables.map(() => 0)];
  const noWorse = {
    name: '',
    G: Polynomial.of(f.at(origin))
      .minus(f)
      .plus(WIDENING * f.size()),
  };
  const domain =
    violationAt(given, origin) <= 0 ? { ...given, weights: [...given.weights, noWorse] } : given;
  function endOf(place: number, sign: number): number {
    const x = Polynomial.variable(place).scaled(-sign);
    for (const { degree } of rungsFor(x, domain, {}).slice(0, 2)) {
      const { status, value, isAccurate } = lowest(x, domain, degree, 0, monitor);
      if (status === 'unbounded') throw new NoResultError(EMPTY);
      if (isAccurate) return -sign * value;
    }
    throw new InputError(
      `The constraints do not bound ${variables[place].name}: give its "low" and "high".`,
    );
  }
  return variables.map(({ name, low, high }, k) => {
    const [from, to] = [low ?? endOf(k, -1), high ?? endOf(k, 1)];
    const room = WIDENING * Math.max(to - from, EXACT * (1 + Math.abs(from)));
    return { name, low: low ?? roundedDown(from - room, 4), high: high ?? roundedUp(to + room, 4) };
  });
}

export function requireRanges(parameters: readonly Partial<Parameter>[]): void {
  parameters.forEach(({ name = '', low = -Infinity, high = Infinity }, k) => {
    if (parameters.findIndex((other) => other.name === name) < k)
      throw new InputError(`The name ${name} is given twice.`);
    if (!(low < high))
      throw new InputError(
        `The range of ${name}, from ${figure(low)} to ${figure(high)}, is empty.`,
      );
  });
}

export function minimizePolynomial(
  problem: PolynomialProblem & { readonly timeLimit?: number },
  monitor: Monitor = {},
): PolynomialMinimum {
  requireRanges(problem.variables);
  formulasIn(problem.constraints).forEach(parseExpression);
  const region: Region = {
    parameters: derivedRanges(problem, monitor),
    shape: 'box',
    ...regionConstraints(problem.constraints),
  };
  const [domain, f] = [domainOf(region), polynomialOf([[problem.minimize]], region.parameters)];
  let found: PolynomialMinimum = { region, proof: undefined, degree: 0, minimizers: [] };
  for (const { degree, size, isLastResort } of rungsFor(f, domain, problem)) {
    if (found.minimizers.length > 0 || monitor.shouldStop?.() || (isLastResort && found.proof))
      break;
    monitor.onProgress?.({ stage: `Sum of squares of degree ${degree}: ${describeSize(size)}` });
    for (const margin of [FINEST_MARGIN, ...MARGINS]) {
      const {
        status,
        value: lowerBound,
        evidence,
        moment,
        below,
      } = lowest(f, domain, degree, margin, monitor);
      if (status === 'unbounded') throw new NoResultError(EMPTY);
      if (status === 'infeasible') break;
      const proof = {
        ...({ claim: 'polynomial-bound', method: 'sum-of-squares', lowerBound } as const),
        problem: { minimize: problem.minimize, region },
        evidence: squaresToJson(evidence(below), domain.variables),
      };
      if (flawIn(proof) !== null) continue;
      const atoms = atomsOf((monomial) => moment(below, monomial), domain.variables, degree)
        .map((point) => ({ point, value: f.at(point).data[0] }))
        .filter(
          ({ point, value }) =>
            violationAt(domain, point) <= EXACT &&
            Math.abs(value - lowerBound) <= (EXACT + 2 * margin) * below.unit,
        )
        .sort((a, b) => a.value - b.value);
      const minimizers = atoms
        .filter(
          ({ point }, k) =>
            smallest(
              atoms
                .slice(0, k)
                .map((other) => Math.hypot(...point.map((x, i) => x - other.point[i]))),
            ) > SAME_POINT,
        )
        .map(({ point, value }) => ({ point: unscaledPoint(region.parameters, point), value }));
      if (lowerBound > (found.proof?.lowerBound ?? -Infinity) || minimizers.length > 0)
        found = { region, proof, degree, minimizers };
      break;
    }
  }
  return found;
}
