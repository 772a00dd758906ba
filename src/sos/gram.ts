// One weighted square ⟨S(x), G(x)⟩ with S = (u ⊗ I)ᵀ·Q·(u ⊗ I) and Q ⪰ 0 (thesis 4.1 and 6.2).
import { range } from '../base/numbers.ts';
import { Affine } from '../conic/affine.ts';
import { Matrix } from '../linalg/matrix.ts';
import { semidefiniteFactor } from '../linalg/symmetric-eigen.ts';
import type { Weight } from './domain.ts';
import { productOf, type Monomial } from './monomials.ts';
import { known, Polynomial, type Term } from './polynomial.ts';

/** The rows of Q run through the basis, then the rows of G, then those of the result. */
export interface Gram {
  readonly weight: Weight;
  readonly basis: readonly Monomial[];
  /** Of the result. */
  readonly size: number;
  /** The first of its unknowns, which are the lower triangle of Q by rows. */
  readonly first: number;
}

export const orderOf = ({ weight, basis, size }: Gram): number =>
  basis.length * weight.G.rows * size;
export const triangle = (order: number): number => (order * (order + 1)) / 2;
export const unknownAt = ({ first }: Gram, i: number, j: number): number =>
  first + triangle(Math.max(i, j)) + Math.min(i, j);

/** Brings a weight to unit size, so that the Gram matrices are alike. */
const unitOf = ({ G }: Weight): number => G.size() || 1;

export function gramPolynomial(gram: Gram): Polynomial {
  const { weight, basis, size } = gram;
  const height = weight.G.rows * size;
  const unit = unitOf(weight);
  const terms = weight.G.terms.flatMap(([own, value]) => {
    const G = known(value);
    return basis.flatMap((left, p) =>
      basis.map((right, q): Term => {
        const unknowns = new Map<number, Map<number, number>>();
        for (let i = 0; i < height; i++) {
          for (let j = 0; j < height; j++) {
            const factor = G.get(Math.floor(i / size), Math.floor(j / size)) / unit;
            if (factor === 0) continue;
            const [unknown, at] = [
              unknownAt(gram, p * height + i, q * height + j),
              (i % size) * size + (j % size),
            ];
            const places = unknowns.get(unknown) ?? new Map<number, number>();
            unknowns.set(unknown, places.set(at, (places.get(at) ?? 0) + factor));
          }
        }
        return [productOf(own, productOf(left, right)), new Affine(size, size, unknowns)];
      }),
    );
  });
  return new Polynomial(size, size, terms);
}

/** V(x) with S = V·Vᵀ, for the weight as it was given. */
export function gramFactor(gram: Gram, unknowns: readonly number[]): Polynomial {
  const [order, height] = [orderOf(gram), gram.weight.G.rows * gram.size];
  const Q = Matrix.build(order, order, (i, j) => unknowns[unknownAt(gram, i, j)]);
  const L = semidefiniteFactor(Q).scaled(1 / Math.sqrt(unitOf(gram.weight)));
  const terms = range(gram.basis.length).map((p): Term => [
    gram.basis[p],
    L.slice([p * height, (p + 1) * height]),
  ]);
  return new Polynomial(height, order, terms);
}
