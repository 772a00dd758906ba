// Partial dualization (thesis 5.1 and 5.2): the dual variable is a polynomial in the controller's parameters,
// and each condition on it is a sum of squares. The size grows only with the square of the states.
import { Polynomial } from '../../sos/polynomial.ts';
import { SosProgram } from '../../sos/program.ts';
import { relaxationSize } from '../../sos/size.ts';
import { dualConditions } from './dual-loop.ts';
import { dualShape, unknownDual, type Relaxation } from './method.ts';

export const dualSos: Relaxation = {
  degrees: [0, 1, 2, 3, 4, 6, 8],
  size(loop, domain, degree) {
    const { conditions, entries, spread } = dualShape(loop, domain.variables, degree);
    return relaxationSize(domain, conditions, loop.isH2 ? entries : 0, spread);
  },
  solve(attempt) {
    const { loop, margin, gamma, domain } = attempt;
    const program = new SosProgram(domain);
    const [dual, t] = [unknownDual(program, attempt), program.scalar()];
    const { dissipation, power, effort } = dualConditions(loop, dual);
    const feasible = program.require(dissipation, { margin, unit: loop.unit });
    program.require(Polynomial.of(1).minus(effort));
    program.require(power.scaled(gamma ** -2).minus(t.times(loop.delta, loop.delta)), {
      unit: loop.unit,
    });
    const { status, valueOf, evidence } = program.maximize(t, attempt.solver);
    if (status === 'infeasible') return undefined;
    return {
      Z: valueOf(dual.Z),
      noise: dual.noise && valueOf(dual.noise),
      positive: evidence(dual.positive),
      dissipation: evidence(feasible),
    };
  },
};
