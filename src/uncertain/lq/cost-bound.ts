// The upper bound Jᵢ(K) of the LQ paper's definition 5, for a given gain: the least ∫ trace(X₀·P)·f over
// polynomials P with P − A_Kᵀ·P·A_K ⪰ Q + CᵀKᵀ·R·K·C. That is its inequality (13), a third of the size of (11).
import type { Monitor } from '../../base/monitor.ts';
import type { ProofOf } from '../../certify/checker/certificate.ts';
import { flawIn } from '../../certify/checker/index.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { basisOn } from '../../sos/division.ts';
import { fractionOf, polynomialOf, type Domain } from '../../sos/domain.ts';
import { triangle } from '../../sos/gram.ts';
import { MARGINS } from '../../sos/ladder.ts';
import { monomialCount } from '../../sos/monomials.ts';
import { Polynomial } from '../../sos/polynomial.ts';
import { SosProgram, squaresToJson } from '../../sos/program.ts';
import { compactSize, type RelaxationSize } from '../../sos/size.ts';
import { congruence, signOf } from '../multipliers.ts';
import { integratedCost, type LqProblem } from './problem.ts';
import { costScales, trueCost } from './true-cost.ts';

export interface CostBound {
  readonly value: number;
  readonly P: Polynomial;
  readonly lyapunovDegree: number;
  readonly proof: ProofOf<'robust-cost'>;
}

export interface CostBounder {
  readonly sizeAt: (lyapunovDegree: number) => RelaxationSize;
  /** Only a bound that has passed the checker. */
  readonly prove: (lyapunovDegree: number, monitor: Monitor) => CostBound | undefined;
}

export const costBoundSize = (
  domain: Domain,
  states: number,
  lyapunovDegree: number,
  squaresDegree: number,
): RelaxationSize =>
  compactSize(
    domain,
    [lyapunovDegree, squaresDegree, squaresDegree].map((degree) => ({ size: states, degree })),
    triangle(states) * monomialCount(domain.variables, lyapunovDegree),
  );

/** The gain must be stable at the nodes. */
export function costBounder(problem: LqProblem, K: Polynomial): CostBounder {
  const { set, formulas, R } = problem;
  const { region, domain } = set;
  const n = formulas.A.length;
  const plant = fractionOf(
    formulas.A.map((row, i) => [...row, ...formulas.B[i]]),
    region.parameters,
  );
  const sensor = fractionOf(formulas.C, region.parameters);
  const u = K.times(sensor.numerator);
  const d = plant.denominator.times(sensor.denominator);
  const scales = costScales(problem, K);
  const [S, inverse] = [1, -1].map((power) =>
    Matrix.diagonal(scales.map((scale) => scale ** power)),
  );
  const closed = Polynomial.of(inverse).times(
    sensor.denominator
      .times(plant.numerator.slice([0], [0, n]))
      .plus(plant.numerator.slice([0], [n]).times(u)),
    S,
  );
  const squared = d.times(d);
  const cost = congruence(
    squared
      .times(polynomialOf(formulas.Q, region.parameters))
      .plus(congruence(Polynomial.of(R), plant.denominator.times(u))),
    S,
  );
  const even = (degree: number): number => 2 * Math.ceil(degree / 2);
  const degreeFor = (own: number): number =>
    even(Math.max(own + 2 * Math.max(closed.degree, d.degree), cost.degree, 2));

  function prove(lyapunovDegree: number, { shouldStop }: Monitor): CostBound | undefined {
    const [degree, unit] = [degreeFor(lyapunovDegree), squared.size()];
    for (const margin of MARGINS) {
      const program = new SosProgram(domain, { isCompact: true });
      const scaled = program.symmetric(n, basisOn(domain, lyapunovDegree));
      const fall = squared.times(scaled).minus(congruence(scaled, closed));
      const requirements = [
        program.require(scaled, { degree: even(lyapunovDegree), margin }),
        program.require(fall, { degree, unit, margin }),
        program.require(fall.minus(cost), { degree, unit, margin }),
      ];
      const objective = integratedCost(problem, congruence(scaled, inverse));
      const solution = program.maximize(
        objective.scaled(-1 / trueCost(problem, K, problem.coarse)),
        { shouldStop },
      );
      if (solution.status !== 'solved') return undefined;
      const P = congruence(solution.valueOf(scaled), inverse);
      const [positive, decreasing, aboveCost] = requirements.map((one) =>
        squaresToJson(solution.evidence(one), domain.variables),
      );
      const proof = {
        ...({ claim: 'robust-cost', method: 'direct' } as const),
        problem: {
          ...formulas,
          K: K.toJson(domain.variables),
          P: P.toJson(domain.variables),
          region,
        },
        evidence: {
          scales,
          denominator: signOf(d, domain, set.samples[0]),
          positive,
          decreasing,
          aboveCost,
        },
      };
      if (flawIn(proof) === null)
        return { value: integratedCost(problem, P).at([]).data[0], P, lyapunovDegree, proof };
    }
    return undefined;
  }

  return { sizeAt: (own) => costBoundSize(domain, n, own, degreeFor(own)), prove };
}
