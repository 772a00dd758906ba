// First and second derivatives of one inequality's barrier (thesis A.4.1), from W = S⁻¹.
// Each entry of X or K changes S by a matrix of rank two, so an entry of the Hessian is a few products
// of entries of small matrices, and no Kronecker product is formed.
import { sum } from '../../../base/numbers.ts';
import { solvePositiveDefinite } from '../../../linalg/cholesky.ts';
import { ALL, Matrix } from '../../../linalg/matrix.ts';
import { triangle } from '../../../sos/gram.ts';
import { slackOf, type Inequality } from './inequality.ts';

/** By the unknowns of X, and by the parameters: the entries of K row by row, and then t. */
export interface Slopes {
  readonly x: Matrix;
  readonly p: Matrix;
}

/** The unknowns of a symmetric X are the xᵢⱼ, j ≤ i, of X = Σ xᵢⱼ·(eᵢeⱼᵀ + eⱼeᵢᵀ). */
export function symmetricFrom({ data }: Matrix, states: number): Matrix {
  return Matrix.build(states, states, (i, j) =>
    i === j ? 2 * data[triangle(i) + i] : data[triangle(Math.max(i, j)) + Math.min(i, j)],
  );
}

/** The column of the derivatives of trace(Z·X). */
function packed(Z: Matrix): Matrix {
  const result = Matrix.zeros(triangle(Z.rows), 1);
  for (let i = 0, at = 0; i < Z.rows; i++)
    for (let j = 0; j <= i; j++) result.data[at++] = Z.get(i, j) + Z.get(j, i);
  return result;
}

export const inverseSlack = ({ G }: Inequality): Matrix =>
  solvePositiveDefinite(slackOf(G), Matrix.identity(G.rows)).symmetrized();

/** The derivatives of −trace(Z·S), for a symmetric Z. With Z = W they are those of −log det S. */
function adjoint({ states, G, left, right, level }: Inequality, Z: Matrix): Slopes {
  const own = [0, states] as const;
  const byLevel = -sum(Z.diagonalEntries().map((value, i) => value * level.get(i, i)));
  return {
    x: packed(G.slice(own).times(Z.slice(ALL, own))).scaled(2),
    p: Matrix.column([...right.times(Z, left).T.data, byLevel]).scaled(2),
  };
}

export function gradient(one: Inequality, W: Matrix): Slopes {
  const { x, p } = adjoint(one, W);
  return { x: x.plus(packed(Matrix.identity(one.states))), p };
}

/** The lower triangle of the Hessian in X, which is positive semidefinite. */
export function lyapunovHessian({ states: n, G }: Inequality, W: Matrix): Matrix {
  const own = [0, n] as const;
  const MW = G.slice(own).times(W);
  const P = W.slice(own, own).scaled(2).data;
  const Q = MW.times(G.slice(own).T).data;
  const [R, Rt] = [MW.slice(ALL, own).scaled(2).data, MW.slice(ALL, own).T.data];
  const H = Matrix.zeros(triangle(n));
  const { data } = H;
  for (let a = 0, row = 0; a < n; a++) {
    for (let b = 0; b <= a; b++, row++) {
      const [an, bn] = [a * n, b * n];
      for (let c = 0, at = row * H.columns; c <= a; c++) {
        const pa = P[an + c], pb = P[bn + c], qa = Q[an + c], qb = Q[bn + c]; // prettier-ignore
        const ra = R[an + c], rb = R[bn + c], ta = Rt[an + c], tb = Rt[bn + c]; // prettier-ignore
        for (let d = 0; d <= c; d++) {
          data[at++] =
            pa * Q[bn + d] + pb * Q[an + d] + qa * P[bn + d] + qb * P[an + d] +
            ra * Rt[bn + d] + rb * Rt[an + d] + ta * R[bn + d] + tb * R[an + d]; // prettier-ignore
        }
      }
    }
  }
  return H;
}

/** `linear` is the Hessian's block for the linearized inequality, `curved` what the true one adds. */
export type HessianBlock = Readonly<Record<'linear' | 'curved', Matrix>>;

const byLevel = (one: Inequality, W: Matrix): Slopes =>
  adjoint(one, W.times(one.level, W).scaled(-2));

/** Adds the derivatives of 2·uᵀ·X·v to a row. */
function addOuter(target: Matrix, row: number, u: Float64Array, v: Float64Array): void {
  for (let i = 0, at = row * target.columns; i < u.length; i++)
    for (let j = 0; j <= i; j++) target.data[at++] += 2 * (u[i] * v[j] + u[j] * v[i]);
}

/** A row for each parameter, a column for each unknown of X. */
export function mixedHessian(one: Inequality, W: Matrix): HessianBlock {
  const { states, G, left, right, level } = one;
  const own = [0, states] as const;
  const [WF, WH] = [W.times(left), W.times(right.T)];
  const [MWF, MWH] = [G.slice(own).times(WF), G.slice(own).times(WH)];
  const [width, entries] = [right.rows, left.columns * right.rows];
  const [linear, curved] = [0, 1].map(() => Matrix.zeros(entries + 1, triangle(states)));
  const column = (of: Matrix, j: number): Float64Array => of.slice(own, [j, j + 1]).data;
  for (let entry = 0; entry < entries; entry++) {
    const [c, d] = [Math.floor(entry / width), entry % width];
    addOuter(linear, entry, column(MWF, c), column(WH, d));
    addOuter(linear, entry, column(MWH, d), column(WF, c));
    addOuter(curved, entry, column(left, c), column(WH, d));
  }
  linear.setBlock(entries, 0, byLevel(one, W).x.T);
  curved.setBlock(entries, 0, packed(level.times(W).slice(own, own)).scaled(-2).T);
  return { linear, curved };
}

/** By the parameters alone. Only D22 makes the loop curve with K. */
export function parameterHessian(one: Inequality, W: Matrix): HessianBlock {
  const { left, right, direct } = one;
  const [FWF, HWH, HWF] = [left.T.times(W, left), right.times(W, right.T), right.times(W, left)];
  const [width, entries] = [right.rows, left.columns * right.rows];
  const byEntries = (value: (a: number, b: number, c: number, d: number) => number): Matrix =>
    Matrix.build(entries + 1, entries + 1, (i, j) =>
      i < entries && j < entries
        ? 2 * value(Math.floor(i / width), i % width, Math.floor(j / width), j % width)
        : 0,
    );
  const linear = byEntries(
    (a, b, c, d) => HWF.get(b, c) * HWF.get(d, a) + HWH.get(b, d) * FWF.get(a, c),
  );
  const { p } = byLevel(one, W);
  linear.setBlock(0, entries, p);
  linear.setBlock(entries, 0, p.T);
  const curved = byEntries(
    (a, b, c, d) => direct.get(b, c) * HWF.get(d, a) + direct.get(d, a) * HWF.get(b, c),
  );
  return { linear, curved };
}
