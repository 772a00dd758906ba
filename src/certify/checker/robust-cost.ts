// That a gain stabilizes a sampled system throughout a region, and that xᵀ·P·x bounds the quadratic cost from x.
import type { ProofOf } from './certificate.ts';
import { enclose, Enclosure } from './polynomials.ts';
import {
  congruent,
  diagonalOf,
  encloseFraction,
  withPositiveDenominator,
} from './robust-fractions.ts';
import { demand } from './rounding.ts';
import { demandPositive } from './squares.ts';

export function checkCost({ problem, evidence }: ProofOf<'robust-cost'>): void {
  const { region } = problem;
  const [K, P] = [problem.K, problem.P].map((json) =>
    Enclosure.read(json, region.parameters.length),
  );
  const [Q, R] = [problem.Q, problem.R].map((formulas) => enclose(formulas, region.parameters));
  const [n, m] = [P.rows, K.rows];
  demand(problem.A.length === n && problem.B.length === n, 'Two sizes do not fit.');
  const plant = encloseFraction(
    problem.A.map((row, i) => [...row, ...problem.B[i]]),
    region,
  );
  const sensor = encloseFraction(problem.C, region);
  const shapes = [
    [plant.numerator, n, n + m],
    [sensor.numerator, K.columns, n],
    [P, n, n],
    [Q, n, n],
    [R, m, m],
  ] as const;
  demand(
    evidence.scales.length === n &&
      problem.A.every((row) => row.length === n) &&
      shapes.every(([{ rows, columns }, ...shape]) => rows === shape[0] && columns === shape[1]),
    'Two sizes do not fit.',
  );
  const u = K.times(sensor.numerator);
  const { numerator: closed, denominator: d } = withPositiveDenominator(
    {
      numerator: sensor.denominator
        .times(plant.numerator.window(0, 0, n, n))
        .plus(plant.numerator.window(0, n, n, m).times(u)),
      denominator: plant.denominator.times(sensor.denominator),
    },
    region,
    evidence.denominator,
  );
  const fall = d.times(d).times(P).minus(congruent(P, closed));
  const cost = d
    .times(d)
    .times(Q)
    .plus(congruent(R, plant.denominator.times(u)));
  const S = diagonalOf(evidence.scales);
  demandPositive(congruent(P, S), region, evidence.positive, 'the Lyapunov function is positive');
  demandPositive(congruent(fall, S), region, evidence.decreasing, 'the Lyapunov function falls');
  demandPositive(
    congruent(fall.minus(cost), S),
    region,
    evidence.aboveCost,
    'the Lyapunov function bounds the cost',
  );
}
