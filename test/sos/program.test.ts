import { expect, it } from 'vitest';
import { LmiProblem } from '../../src/conic/lmi.ts';
import { domainOf, polynomialOf } from '../../src/sos/domain.ts';
import { requireByFullBlock } from '../../src/sos/full-block.ts';
import { Polynomial } from '../../src/sos/polynomial.ts';
import { SosProgram } from '../../src/sos/program.ts';

const parameters = ['x', 'y'].map((name) => ({ name, low: -1, high: 1 }));

function leastEigenvalue(formulas, shape, degree?) {
  const program = new SosProgram(domainOf({ parameters, shape }));
  const [F, t] = [polynomialOf(formulas, parameters), program.scalar()];
  const requirement = program.require(F.minus(t.times(Polynomial.identity(F.rows))), { degree });
  const solution = program.maximize(t);
  return { ...solution, requirement };
}

// Its eigenvalues are ±√(x² + y²).
const REFLECTION = [
  ['x', 'y'],
  ['y', '-x'],
];

it('bounds the eigenvalues of a matrix on a ball and on a box', () => {
  expect(leastEigenvalue(REFLECTION, 'ball', 2).value).toBeCloseTo(-1, 6);
  expect(leastEigenvalue(REFLECTION, 'box', 2).value).toBeCloseTo(-Math.SQRT2, 6);
});

it('reaches the same by the full-block S-procedure', () => {
  const lmi = new LmiProblem();
  const t = lmi.scalar();
  requireByFullBlock(lmi, polynomialOf(REFLECTION, parameters).minus(t.timesIdentity(2)), 2, 0);
  expect(lmi.maximize(t).value).toBeCloseTo(-Math.SQRT2, 6);
});

it("finds no squares for Motzkin's polynomial, but does on a box", () => {
  const motzkin = [['x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1']];
  expect(leastEigenvalue(motzkin, 'free').status).toBe('infeasible');
  expect(leastEigenvalue(motzkin, 'box').value).toBeCloseTo(0, 5);
});

it('keeps only the monomials in half the Newton polytope', () => {
  const { evidence, requirement, value } = leastEigenvalue(
    [['x^4*y^2 + x^2*y^4 + x^2*y^2 + 2']],
    'free',
  );
  const used = evidence(requirement).squares[0].factor.terms.filter(
    ([, row]) => row.maxAbs() > 1e-12,
  );
  expect(value).toBeCloseTo(2, 6);
  expect(['0,0', '1,1', '2,1', '1,2']).toEqual(
    expect.arrayContaining(used.map(([powers]) => powers.join())),
  );
});
