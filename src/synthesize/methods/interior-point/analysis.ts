// Points inside the feasible set for a given controller (thesis 7.1.6 and 7.1.7), from Lyapunov and Riccati equations.
import { attempt } from '../../../base/errors.ts';
import { largest, range } from '../../../base/numbers.ts';
import { balancingScales } from '../../../linalg/balance.ts';
import { cholesky } from '../../../linalg/cholesky.ts';
import { Matrix } from '../../../linalg/matrix.ts';
import { solveRiccati } from '../../../linalg/riccati.ts';
import { eigenvalues } from '../../../linalg/schur.ts';
import { solveLyapunov } from '../../../linalg/sylvester.ts';
import { normalized, slackOf, transformed, type Inequality } from './inequality.ts';

const dynamics = ({ G, states }: Inequality): Matrix => G.slice([0, states], [0, states]);

/** The largest real part of the poles, less the level where that acts on them. */
export const abscissa = (one: Inequality): number =>
  largest(eigenvalues(dynamics(one)).map(({ re }) => re));

/** Margins tried in turn, as shares of the slack that the Lyapunov matrix of the poles alone has. */
const MARGINS = range(14).map((k) => 10 ** -k);

/** In coordinates in which AᵀX + XA ≺ 0 holds with X = I. Fails unless A is stable. */
function dissipative(one: Inequality): Inequality {
  const scales = balancingScales(one.G, one.states).slice(0, one.states);
  const scaled = transformed(one, Matrix.diagonal(scales.map((scale) => 1 / scale)));
  return normalized(scaled, solveLyapunov(dynamics(scaled).T, Matrix.identity(one.states)));
}

/**
 * The inequality with an X that satisfies it strictly; nothing where none is found. With signals, X solves the
 * Riccati equation that is the Schur complement of S, with the largest margin that leaves it solvable.
 */
export function satisfied(given: Inequality): Inequality | undefined {
  const inside = (one: Inequality): Inequality => (cholesky(slackOf(one.G)), one);
  const one = attempt(() => dissipative(given));
  if (!one || one.states === one.G.rows) return one && attempt(() => inside(one));
  const { G, states } = one;
  const [x, signals] = [[0, states], [states]] as const;
  const A = dynamics(one);
  const equation = {
    ...{ A, B: G.slice(x, signals), S: G.slice(signals, x).T },
    R: slackOf(G.slice(signals, signals)).negated(),
  };
  for (const margin of MARGINS) {
    const Q = slackOf(A).scaled(margin);
    const found = attempt(() => inside(normalized(one, solveRiccati({ ...equation, Q }))));
    if (found) return found;
  }
  return undefined;
}
