// The frequency response from d to [x; u], which is affine in the steady taps.
import { range } from '../../base/numbers.ts';
import { Affine } from '../../conic/affine.ts';
import { CONSTANT } from '../../conic/problem.ts';
import { arg, multiply, polar, type Complex } from '../../linalg/complex.ts';
import { ComplexMatrix } from '../../linalg/complex-matrix.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { withGains, type DiscreteSystem } from '../../lti/state-space.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import type { Piece } from './band-gain.ts';
import { stageAt, type LawBasis } from './law-basis.ts';
import { closedLoop, zeroLaw } from './law.ts';

/** The matrix of each variable in `spectrumVariables`. */
export type Spectrum = (z: Complex) => ComplexMatrix[];

/** The constant, and then the steady stage's. */
export function spectrumVariables(basis: LawBasis): number[] {
  const { first } = stageAt(basis, Infinity);
  return [CONSTANT, ...range(basis.count - first).map((k) => first + k)];
}

function responseOf(system: DiscreteSystem): (z: Complex) => ComplexMatrix {
  const sweep = prepareSweep(system);
  return (z) => new ComplexMatrix(system.D.rows, system.D.columns, sweep([z]));
}

export function affineSpectrum(basis: LawBasis, { left, right }: Piece): Spectrum {
  const { loop, shape, controlUnits } = basis;
  const p = loop.K.columns;
  const mixes = ComplexMatrix.fromReal(stageAt(basis, Infinity).mixes);
  const open = responseOf(
    withGains(left, closedLoop(loop, zeroLaw(loop, { ...shape, order: 1 }).steady), right),
  );
  const driven = responseOf(withGains(left, loop.driven, Matrix.diagonal(controlUnits)));
  const purified = responseOf(withGains(Matrix.identity(p), loop.purified, right));
  return (z) => {
    const [G, V] = [driven(z), purified(z)];
    const delayed = ComplexMatrix.build(mixes.columns, V.columns, (i, j) =>
      multiply(polar(1, -arg(z) * Math.floor(i / p)), V.get(i % p, j)),
    );
    const mixed = mixes.rows > 0 ? mixes.times(delayed) : mixes;
    const terms = range(G.columns).flatMap((a) =>
      range(mixes.rows).map((r) =>
        ComplexMatrix.build(G.rows, V.columns, (i, j) => multiply(G.get(i, a), mixed.get(r, j))),
      ),
    );
    return [open(z), ...terms];
  };
}

/** Σ variables[k]·(the matrix with the entries entry(k, i, j)). */
export function affineOf(
  variables: readonly number[],
  rows: number,
  columns: number,
  entry: (k: number, i: number, j: number) => number,
): Affine {
  const terms = variables.map((variable, k) => {
    const entries = range(rows * columns).map(
      (at) => [at, entry(k, Math.floor(at / columns), at % columns)] as const,
    );
    return [variable, new Map(entries.filter(([, value]) => value !== 0))] as const;
  });
  return new Affine(rows, columns, new Map(terms));
}

/** The real matrix that acts as re + j·im does. */
export const embedded = (re: Affine, im: Affine): Affine =>
  Affine.blocks([
    [re, im.negated()],
    [im, re],
  ]);
