// The direct relaxation (thesis 4.6): the whole bilinear problem in (γ², X, K) gets one Lagrangian, whose
// multipliers are sums of squares in γ² and K. They do not depend on X, which therefore needs no bound: the
// terms in X must cancel, and that makes the multiplier of X ≻ 0 the dissipation of the other one.
import { clamp } from '../../base/numbers.ts';
import { rangeWeights, type Domain } from '../../sos/domain.ts';
import { Polynomial } from '../../sos/polynomial.ts';
import { SosProgram, type Squares } from '../../sos/program.ts';
import { relaxationSize } from '../../sos/size.ts';
import { dualConditions } from './dual-loop.ts';
import { dualShape, unknownDual, type Relaxation } from './method.ts';

/** γ² becomes the last variable. It runs from 0 to a little above the best that is known. */
const withLevel = ({ variables, weights, zero }: Domain): Domain => ({
  variables: variables + 1,
  weights: [...weights, ...rangeWeights(variables)],
  zero,
});
const HIGHEST_LEVEL = 1.01;

/** The squares at one value of γ², where the weights of its range are plain numbers. */
function atLevel({ squares, multipliers }: Squares, place: number, x: number): Squares {
  const own = new Map(rangeWeights(place).map(({ name, G }) => [name, G.fixing(place, x).size()]));
  return {
    squares: squares.map(({ weight, factor }) => ({
      weight: own.has(weight) ? 'one' : weight,
      factor: factor.fixing(place, x).scaled(Math.sqrt(own.get(weight) ?? 1)),
    })),
    multipliers,
  };
}

export const direct: Relaxation = {
  degrees: [0, 1, 2, 3, 4, 6, 8],
  size(loop, domain, degree) {
    const { conditions, entries, spread } = dualShape(loop, domain.variables + 1, degree);
    return relaxationSize(withLevel(domain), conditions, loop.isH2 ? entries : 0, spread);
  },
  solve(attempt) {
    const { loop, margin, gamma, domain } = attempt;
    const place = domain.variables;
    const program = new SosProgram(withLevel(domain));
    const [dual, t] = [unknownDual(program, attempt), program.scalar()];
    const level = Polynomial.variable(place)
      .plus(1)
      .scaled(HIGHEST_LEVEL / 2);
    const { dissipation, power, effort } = dualConditions(loop, dual);
    const feasible = program.require(dissipation, { margin, unit: loop.unit });
    const lagrangian = level
      .minus(t)
      .minus(level.times(effort))
      .times(loop.delta, loop.delta)
      .plus(power.scaled(gamma ** -2));
    program.require(lagrangian, { margin, unit: loop.unit });
    program.require(Polynomial.of(HIGHEST_LEVEL).minus(t));
    const { status, value, valueOf, evidence } = program.maximize(t, attempt.solver);
    if (status === 'infeasible') return undefined;
    const x = clamp((2 * value) / HIGHEST_LEVEL - 1, -1, 1);
    return {
      Z: valueOf(dual.Z).fixing(place, x),
      noise: dual.noise && valueOf(dual.noise).fixing(place, x),
      positive: atLevel(evidence(dual.positive), place, x),
      dissipation: atLevel(evidence(feasible), place, x),
    };
  },
};
