import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { range, sum } from '../../src/base/numbers.ts';
import { Affine } from '../../src/conic/affine.ts';
import { LmiProblem } from '../../src/conic/lmi.ts';
import { CONSTANT } from '../../src/conic/problem.ts';
import { solveConic } from '../../src/conic/solve.ts';
import { Matrix } from '../../src/linalg/matrix.ts';
import { symmetricEigen } from '../../src/linalg/symmetric-eigen.ts';
import { expectRelative } from '../support/closeness.ts';
import { forSeeds, gaussian, orthogonal } from '../support/random-matrices.ts';

const inner = (a, b) => sum(a.data.map((value, k) => value * b.data[k]));

/** A complementary S and Z in the cone, with the entries of any matrix of their shape. */
function complementaryPair(random, kind, size) {
  const weights = range(size).map(() => random.uniform(0.5, 2));
  const [inS, inZ] = [0, 1].map((side) => weights.map((w, k) => (k % 2 === side ? w : 0)));
  if (kind === 'zero') return [Matrix.zeros(size, 1), gaussian(random, size, 1)];
  if (kind === 'linear') return [inS, inZ].map((values) => Matrix.column(values));
  if (kind === 'second-order') {
    const rest = gaussian(random, size - 1, 1);
    return [1, -2].map((by) =>
      Matrix.stacked(Matrix.row([rest.norm() * Math.abs(by)]), rest.scaled(by)),
    );
  }
  const Q = orthogonal(random, size);
  return [inS, inZ].map((values) => Q.times(Matrix.diagonal(values), Q.T));
}

/** Built around a point that meets the optimality conditions, so that its value is known. */
function plantedProblem(random, size, { density = 1, unit = () => 1 } = {}) {
  const x = range(size + 3).map(() => random.normal());
  const units = x.map(unit);
  const cost = x.map(() => 0);
  const kinds = ['semidefinite', 'zero', 'linear', 'second-order', 'semidefinite'];
  const blocks = kinds.map((kind) => {
    const n = kind === 'zero' ? 2 : size + 3;
    const [S, Z] = complementaryPair(random, kind, n);
    const F = x.map(() => {
      const drawn = S.map(() => (random.uniform() < density ? random.normal() : 0));
      return kind === 'semidefinite' ? drawn.symmetrized() : drawn;
    });
    F.forEach((one, i) => (cost[i] += units[i] * inner(one, Z)));
    const own = unit();
    const entriesOf = (M, variable, factor) =>
      M.toRows().flatMap((row, i) =>
        row.flatMap((value, j) =>
          value === 0 || (M.columns > 1 && j < i)
            ? []
            : { variable, row: i, column: M.columns > 1 ? j : i, value: value * own * factor },
        ),
      );
    const F0 = F.reduce((rest, one, i) => rest.plus(one, -x[i]), S);
    const entries = [entriesOf(F0, CONSTANT, 1), ...F.map((one, i) => entriesOf(one, i, units[i]))];
    return { kind, size: n, entries: entries.flat() };
  });
  return { problem: { cost, blocks }, value: sum(x.map((xi, i) => (xi * cost[i]) / units[i])) };
}

const one = (value) => Matrix.row([value]);

describe('the conic solver', () => {
  it.each([
    ['dense', () => ({})],
    ['sparse', () => ({ density: 0.15 })],
    ['badly scaled', (random) => ({ unit: () => 10 ** random.uniform(-6, 6) })],
  ])('finds the planted optimum of %s problems over all cones', (_, optionsOf) => {
    forSeeds(
      (random, size) => {
        const { problem, value } = plantedProblem(random, size, optionsOf(random));
        const found = solveConic(problem);
        expect(found.status).toMatch(/^optimal/);
        expect(Math.abs(found.value - value)).toBeLessThan(1e-6 * (10 + Math.abs(value)));
        expect(Math.abs(found.dualValue - value)).toBeLessThan(1e-6 * (10 + Math.abs(value)));
      },
      { runs: 15, maxSize: 8 },
    );
  });

  it('removes a variable and an equality that repeat others', () => {
    const lmi = new LmiProblem();
    const [a, b, c] = range(3).map(() => lmi.scalar());
    const both = a.plus(b.scaled(3));
    lmi.positive(both.timesIdentity(2).plus(c.timesMatrix(Matrix.diagonal([1, -1]))));
    for (const factor of [1, 0.7]) lmi.zero(c.minus(one(2)).scaled(factor));
    expect(lmi.minimize(both)).toMatchObject({
      status: 'optimal',
      value: expect.closeTo(2, 6),
      removed: 2,
    });
    // With this cost the two variables can be traded without end.
    const { status, x } = lmi.minimize(a);
    expect(status).toBe('infeasible-dual');
    expect(x).toEqual([-1, 1 / 3, 0].map((value) => expect.closeTo(value, 9)));
    lmi.zero(c.minus(one(3)));
    expect(lmi.minimize(both).status).toBe('infeasible-primal');
  });

  it('proves that an unstable system has no Lyapunov function', () => {
    const A = Matrix.from([
      [0.1, 5],
      [-5, 0],
    ]);
    const lmi = new LmiProblem();
    const X = lmi.symmetric(2);
    const constraints = [lmi.positive(X, 1), lmi.negative(X.times(A).plusTranspose())];
    const { status, value, multiplierOf } = lmi.minimize(X.trace());
    expect([status, value]).toEqual(['infeasible-primal', Infinity]);
    const [Z1, Z2] = constraints.map(multiplierOf);
    expect(Z1.minus(A.times(Z2).plus(Z2.times(A.T))).norm()).toBeLessThan(1e-7);
    expect(sum(Z1.diagonalEntries())).toBeCloseTo(1, 9);
    expect(symmetricEigen(Z2).values[0]).toBeGreaterThan(0);
  });

  it('gives the ray along which the cost falls without end', () => {
    const lmi = new LmiProblem();
    const [x, y] = [lmi.scalar(), lmi.scalar()];
    lmi.normAtMost(y.minus(one(1)), x);
    const found = lmi.minimize(x.minus(y.scaled(2)));
    expect(found.status).toBe('infeasible-dual');
    expect(found.x[0] - 2 * found.x[1]).toBeCloseTo(-1, 9);
    expect(found.x[0]).toBeGreaterThanOrEqual(Math.abs(found.x[1]) - 1e-7);
  });

  it('reaches a solution that is far larger than its data', () => {
    const lmi = new LmiProblem();
    const X = lmi.symmetric(2);
    const A = Matrix.from([
      [-1e-6, 1],
      [-1, -1e-6],
    ]);
    lmi.negative(X.times(A).plusTranspose(), 1);
    expectRelative(lmi.minimize(X.trace()).value, 1e6, 1e-6);
  });

  it.each([1e6, 1e9, 1e12])('is not blinded by a loose bound of %s', (bound) => {
    const lmi = new LmiProblem();
    const x = lmi.scalar();
    lmi.nonNegative(x.minus(one(1e-3)));
    lmi.nonNegative(x.negated().plus(one(bound)));
    expect(lmi.minimize(x).value).toBeCloseTo(1e-3, 7);
  });

  it.each([1e-2, 1e-4])(
    'takes no large solution for infeasibility at a tolerance of %s',
    (tolerance) => {
      // [x 1e5; 1e5 1] is positive semidefinite from x = 1e10.
      const lmi = new LmiProblem();
      const x = lmi.scalar();
      lmi.positive(Affine.symmetric([[x], [one(1e5), one(1)]]));
      const { status, value } = lmi.minimize(x, { tolerance });
      expect(status).toBe('optimal');
      expectRelative(value, 1e10, 3 * tolerance);
    },
  );

  it('finds a conflict that a large variable could hide', () => {
    const lmi = new LmiProblem();
    const [x, y] = [lmi.scalar(), lmi.scalar()];
    for (const F of [x.minus(one(3)), x.negated().plus(one(2)), y.minus(one(1e12))])
      lmi.nonNegative(F);
    expect(lmi.minimize(x.plus(y)).status).toBe('infeasible-primal');
  });

  it('says when it was stopped or ran out of iterations', () => {
    forSeeds(
      (random) => {
        const { problem } = plantedProblem(random, 3);
        let calls = 0;
        const stopped = solveConic(problem, { shouldStop: () => ++calls > 2 });
        expect([stopped.status, stopped.iterations]).toEqual(['cancelled', 2]);
        expect(Math.max(...Object.values(stopped.residuals))).toBeGreaterThan(1e-4);
        expect(solveConic(problem, { maxIterations: 2 }).status).toBe('out-of-iterations');
      },
      { runs: 1 },
    );
  });

  it('refuses what cannot fit in memory, and an entry outside its block', () => {
    const blocks = [{ kind: 'semidefinite', size: 100_000, entries: [] }];
    expect(() => solveConic({ cost: [1], blocks })).toThrow(/would need about .* GiB/);
    const entries = [{ variable: 0, row: 0, column: 2, value: 1 }];
    expect(() => solveConic({ cost: [1], blocks: [{ ...blocks[0], size: 2, entries }] })).toThrow(
      InputError,
    );
  });
});
