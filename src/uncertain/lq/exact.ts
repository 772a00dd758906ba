// The exact formulation of the LQ paper's section III-A: the coefficients of K and P as the variables of one
// polynomial program, solved globally. Γ ⪯ 0 is asked at finitely many points, which keeps the Gram matrices
// out of the variables and leaves a lower bound; the point that a minimizer misses most is then added.
import { InputError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { largest, range, smallest } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { minimizePolynomial } from '../../certify/polynomial-minimum.ts';
import { inverse } from '../../linalg/lu.ts';
import { symmetricEigen } from '../../linalg/symmetric-eigen.ts';
import { basisOn } from '../../sos/division.ts';
import { triangle } from '../../sos/gram.ts';
import { Polynomial } from '../../sos/polynomial.ts';
import { SosProgram } from '../../sos/program.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { valueAt } from '../../sos/monomials.ts';
import type { Point } from '../model/formulas.ts';
import { congruence } from '../multipliers.ts';
import type { CostBound } from './cost-bound.ts';
import { costInequality, scaledLq } from './inequality.ts';
import { integratedCost, type LqProblem } from './problem.ts';
import { costScales } from './true-cost.ts';

const [MOST_UNKNOWNS, ROUNDS] = [10, 8];
const [CLOSED_GAP, MISSED] = [1e-4, 1e-7];
/** Only bounds below this multiple of the known one are looked at, which makes the set of unknowns compact. */
const CEILING = 1.05;

const coefficientCount = (
  { formulas, gainBasis, set }: LqProblem,
  lyapunovDegree: number,
): number =>
  formulas.B[0].length * formulas.C.length * gainBasis.length +
  triangle(formulas.A.length) * basisOn(set.domain, lyapunovDegree).length;

export function requireVerySmall(problem: LqProblem, lyapunovDegree: number): void {
  const count = coefficientCount(problem, lyapunovDegree);
  if (count > MOST_UNKNOWNS)
    throw new InputError(
      `The exact method takes up to ${MOST_UNKNOWNS} coefficients of the gain and the Lyapunov matrix, and here are ${count}: lower "lyapunovDegree" or "gainDegree", or use the method "descent".`,
    );
}

/** Each is the sample farthest from those before it. */
function spreadPoints(samples: readonly Point[], count: number): Point[] {
  const chosen = [samples[0]];
  while (chosen.length < count) {
    const distances = samples.map((point) =>
      smallest(chosen.map((other) => Math.hypot(...point.map((value, k) => value - other[k])))),
    );
    chosen.push(samples[distances.indexOf(largest(distances))]);
  }
  return chosen;
}

/** No gain of this degree has a bound below `lowerBound` with a Lyapunov matrix of that degree. `gain` is the best for the points. */
export function globalGain(
  problem: LqProblem,
  start: Polynomial,
  known: CostBound,
  monitor: Monitor,
): { gain: Polynomial; lowerBound: number | null } {
  const { set, gainBasis } = problem;
  const scaled = scaledLq(problem, costScales(problem, start));
  const basis = basisOn(set.domain, known.lyapunovDegree);
  const program = new SosProgram(set.domain);
  const [K, P] = [
    program.matrix(start.rows, start.columns, gainBasis),
    program.symmetric(known.P.rows, basis),
  ];
  const count = coefficientCount(problem, known.lyapunovDegree);
  const names = range(count).map((k) => `c${k + 1}`);
  /** At a point of the set, as a polynomial in the coefficients. */
  const inCoefficients = (unknown: Polynomial, point: Point): Polynomial =>
    new Polynomial(unknown.rows, unknown.columns).plus(
      ...Matrix.identity(count)
        .toRows()
        .map((unit, k) => Polynomial.variable(k).times(unknown.solved(unit).at(point))),
    );
  const frozen = (own: Polynomial, point: Point): Polynomial =>
    Polynomial.of(own.weighed((monomial) => valueAt(monomial, point)));
  const inequalityAt = (point: Point): string[][] => {
    const [A, B, C, Q] = [scaled.A, scaled.B, scaled.C, scaled.Q].map((own) => frozen(own, point));
    return costInequality(
      { ...scaled, A, B, C, Q },
      inCoefficients(K, point),
      inCoefficients(P, point),
    ).toFormulas(names);
  };
  const cost = inCoefficients(
    integratedCost(problem, congruence(P, inverse(scaled.S))).scaled(1 / known.value),
    [],
  ).toFormula(names);
  const points = spreadPoints(set.samples, 2 * basis.length + 3);
  let best = { gain: start, lowerBound: null as number | null };
  for (let round = 0; round < ROUNDS && !monitor.shouldStop?.(); round++) {
    monitor.onProgress?.({
      stage: `Exact formulation at ${points.length} points${best.lowerBound ? `: above ${figure(best.lowerBound, 6)}` : ''}`,
    });
    const { proof, minimizers } = minimizePolynomial(
      {
        variables: names.map((name) => ({ name })),
        minimize: cost,
        constraints: [
          { nonNegative: `${CEILING} - (${cost})` },
          ...points.map((point) => ({ nonNegative: inequalityAt(point) })),
        ],
      },
      { shouldStop: monitor.shouldStop },
    );
    if (proof)
      best = {
        ...best,
        lowerBound: Math.max(best.lowerBound ?? 0, known.value * proof.lowerBound),
      };
    const values = minimizers.at(0)?.point;
    if (!values) break;
    best = { ...best, gain: Polynomial.of(inverse(scaled.root)).times(K.solved(values)) };
    const F = costInequality(scaled, K.solved(values), P.solved(values));
    const worst = set.worst((point) => -symmetricEigen(F.at(point)).values[0]);
    if (worst.value <= MISSED || (proof?.lowerBound ?? 0) >= 1 - CLOSED_GAP) break;
    points.push(worst.point);
  }
  return best;
}
