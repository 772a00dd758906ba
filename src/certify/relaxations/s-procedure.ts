// Partial dualization with the full-block S-procedure (thesis 5.3). It needs a polytope, so a ball is covered
// by its box. The dual variable that it finds is then given squares, so that one checker serves all methods.
import { LmiProblem } from '../../conic/lmi.ts';
import { fullBlockSize, requireByFullBlock } from '../../sos/full-block.ts';
import { monomialsUpTo } from '../../sos/monomials.ts';
import { Polynomial } from '../../sos/polynomial.ts';
import { squaresOf } from '../../sos/program.ts';
import { dualConditions } from './dual-loop.ts';
import { dualShape, type Relaxation } from './method.ts';

/** The squares are found afresh, and need more room than the solver's own residual. */
const ROOM = 10;

export const sProcedure: Relaxation = {
  degrees: [0, 1, 2, 3, 4],
  size(loop, { variables }, degree) {
    const { conditions, entries, spread } = dualShape(loop, variables, degree);
    return fullBlockSize(variables, conditions, entries, spread);
  },
  solve({ loop, domain, degree, margin, gamma, solver }) {
    const lmi = new LmiProblem();
    const unknown = (size: number): Polynomial =>
      new Polynomial(
        size,
        size,
        monomialsUpTo(domain.variables, degree).map((monomial) => [monomial, lmi.symmetric(size)]),
      );
    const dual = loop.isH2
      ? { Z: unknown(loop.next.rows), noise: unknown(1) }
      : { Z: unknown(loop.next.columns) };
    const t = lmi.scalar();
    const { positive, dissipation, power, effort } = dualConditions(loop, dual);
    const excess = power.scaled(gamma ** -2).minus(loop.delta.times(loop.delta, t));
    requireByFullBlock(lmi, positive, domain.variables, ROOM * margin);
    requireByFullBlock(lmi, dissipation.scaled(1 / loop.unit), domain.variables, ROOM * margin);
    requireByFullBlock(lmi, Polynomial.of(1).minus(effort), domain.variables, 0);
    requireByFullBlock(lmi, excess.scaled(1 / loop.unit), domain.variables, 0);
    const { status, x } = lmi.maximize(t, solver);
    if (status === 'infeasible-primal') return undefined;
    const squares = (F: Polynomial): ReturnType<typeof squaresOf> =>
      squaresOf(F.solved(x), domain, 2 * Math.ceil(F.degree / 2), solver);
    return {
      Z: dual.Z.solved(x),
      noise: dual.noise?.solved(x),
      positive: squares(positive),
      dissipation: squares(dissipation),
    };
  },
};
