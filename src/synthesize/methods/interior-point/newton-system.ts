// The Newton equations at one point. Once every X is eliminated they have the size of the controller, and
// one eigendecomposition serves all the steps that are tried from that point.
import { range, sum } from '../../../base/numbers.ts';
import { ALL, Matrix } from '../../../linalg/matrix.ts';
import { leastSquares, qr, rankAbove } from '../../../linalg/qr.ts';
import { symmetricEigen } from '../../../linalg/symmetric-eigen.ts';
import { solveLowerTransposed } from '../../../linalg/triangular.ts';
import { inverseSlack, parameterHessian } from './derivatives.ts';
import { cheapestElimination, liftedCholesky } from './elimination.ts';
import type { Iterate, Step } from './iterate.ts';

/** The controllers K₀ + Σ kᵢEᵢ, where K₀ is any one of them. */
export interface Family {
  /** The Eᵢ; there is at least one. */
  readonly directions: readonly Matrix[];
  /** The directions within the family that only change the basis of K's states. */
  readonly flat: (K: Matrix) => readonly Matrix[];
}

export interface NewtonSystem {
  /** −(|H| + λ·M)⁻¹·g (thesis 7.11), where M is the Dikin norm and |H| has H's eigenvalues made positive. */
  readonly corrector: (mu: number, damping: number) => Step;
  /** The step that lowers t most within the Dikin ellipsoid (thesis 7.1.4). */
  readonly predictor: () => Step;
  /** The μ for which the gradient is least in the ellipsoid's dual norm; it may be negative. */
  readonly nearestMu: () => number;
}

/** Of flat directions of length 1, those nearer than this to the span of the others add nothing. */
const DEPENDENT = 1e-12;

const total = (terms: Matrix[]): Matrix => terms.reduce((a, b) => a.plus(b));

const asColumns = (directions: readonly Matrix[]): Matrix =>
  Matrix.build(directions[0].data.length, directions.length, (i, j) => directions[j].data[i]);

/**
 * The reduced parametrization (thesis 8): a basis of the directions that are orthogonal to the flat ones
 * under `metric`. With the barrier's own metric, a step disturbs S as little as its change of K(s) allows.
 */
function withoutFlat(family: Family, K: Matrix, metric: Matrix): Matrix {
  const all = asColumns(family.directions);
  const flat = family.flat(K);
  if (flat.length === 0) return all;
  const L = liftedCholesky(all.T.times(metric, all));
  const whitened = L.T.times(leastSquares(all, asColumns(flat)));
  const lengths = range(flat.length).map((j) => whitened.slice(ALL, [j, j + 1]).norm() || 1);
  const factors = qr(whitened.map((value, _, j) => value / lengths[j]));
  const rest = Matrix.identity(all.columns).slice(ALL, [rankAbove(factors, DEPENDENT)]);
  return all.times(solveLowerTransposed(L, factors.timesQ(rest)));
}

/** Fails outside the feasible set. */
export function newtonSystem(point: Iterate, family: Family): NewtonSystem {
  const { K, radius, inequalities } = point;
  const entries = [0, K.data.length] as const;
  const expanded = inequalities.map((one) => {
    const W = inverseSlack(one);
    return { one, W, own: parameterHessian(one, W) };
  });
  const pull = 2 / radius ** 2;
  const own = total(expanded.map((part) => part.own.linear));
  const basis = withoutFlat(family, K, own.slice(entries, entries).shifted(pull));
  const E = Matrix.blocks([
    [0, basis],
    [Matrix.identity(1), 0],
  ]);
  const ofK = E.slice(entries);
  const models = expanded.map((part) =>
    cheapestElimination(part.one, E.columns).eliminate(part, E),
  );
  const summed = (key: 'gradient' | 'hessian' | 'metric', ofSize: Matrix): Matrix =>
    total(models.map((model) => model[key])).plus(ofK.T.times(ofSize), pull);

  // Along the axes, the metric is I and the Hessian diagonal.
  const metric = liftedCholesky(
    summed('metric', ofK),
    E.T.times(own, E).plus(ofK.T.times(ofK), pull).diagonalEntries(),
  );
  const unit = solveLowerTransposed(metric, Matrix.identity(E.columns));
  const { values, vectors } = symmetricEigen(unit.T.times(summed('hessian', ofK), unit));
  const axes = unit.times(vectors);
  const g = axes.T.times(summed('gradient', Matrix.column(K.data)));
  const byLevel = axes.slice([0, 1]).T;

  function stepAlong(lengths: Matrix): Step {
    const y = axes.times(lengths);
    return {
      dX: models.map((model) => model.stepInX(y)),
      dK: new Matrix(K.rows, K.columns, ofK.times(y).data),
      dt: y.data[0],
    };
  }
  return {
    corrector: (mu, damping) =>
      stepAlong(
        g.plus(byLevel, 1 / mu).map((slope, i) => -slope / (Math.abs(values[i]) + damping)),
      ),
    predictor: () => {
      const [step, centring] = [-1 / byLevel.norm(), 0].map((length) =>
        stepAlong(byLevel.scaled(length)),
      );
      return { ...step, dX: step.dX.map((dX, k) => dX.minus(centring.dX[k])) };
    },
    nearestMu: () =>
      -(byLevel.norm() ** 2) / sum(g.data.map((slope, i) => slope * byLevel.data[i])),
  };
}
