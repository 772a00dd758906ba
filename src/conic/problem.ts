// A conic program: minimize cᵀx over free x, with F₀ + Σ xᵢ·Fᵢ in a cone for each block. Its dual maximizes
// −⟨F₀, Z⟩ over Z in the dual cones, with ⟨Fᵢ, Z⟩ = cᵢ; the Z of a block of equalities is free.
import { InputError } from '../base/errors.ts';
import { range } from '../base/numbers.ts';

/** `zero` is equalities, `linear` is entries ≥ 0, and `second-order` is a first entry ≥ the length of the others. */
export type ConeKind = 'zero' | 'linear' | 'second-order' | 'semidefinite';

/** The `variable` of an entry of F₀. */
export const CONSTANT = -1;

/** In a semidefinite block it stands for its mirror image too; elsewhere `column` equals `row`. Repeats add up. */
export interface Entry {
  readonly variable: number;
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

export interface ConeBlock {
  readonly kind: ConeKind;
  readonly size: number;
  readonly entries: readonly Entry[];
}

export interface ConicProblem {
  readonly cost: readonly number[];
  readonly blocks: readonly ConeBlock[];
}

/** A block's numbers in a vector over all cones, where a matrix is held whole, by rows. */
export const lengthOf = ({ kind, size }: Omit<ConeBlock, 'entries'>): number =>
  kind === 'semidefinite' ? size * size : size;

/** Where each block begins in such a vector, and at last its length. */
export function offsetsOf(blocks: readonly ConeBlock[]): number[] {
  const offsets = [0];
  for (const k of range(blocks.length)) offsets.push(offsets[k] + lengthOf(blocks[k]));
  return offsets;
}

export function requireWellFormed({ cost, blocks }: ConicProblem): void {
  if (!cost.every(Number.isFinite)) throw new InputError('A cost is not finite.');
  const isIndex = (value: number, low: number, end: number): boolean =>
    Number.isInteger(value) && value >= low && value < end;
  blocks.forEach(({ kind, size, entries }, k) => {
    const odd = entries.find(
      ({ variable, row, column, value }) =>
        !isIndex(variable, CONSTANT, cost.length) ||
        !isIndex(row, 0, size) ||
        !(kind === 'semidefinite' ? isIndex(column, 0, size) : column === row) ||
        !Number.isFinite(value),
    );
    if (odd || !isIndex(size, 1, Infinity)) {
      throw new InputError(
        `Block ${k + 1} ${odd ? `has an entry that is out of range or not finite: ${JSON.stringify(odd)}` : 'is empty'}.`,
      );
    }
  });
}
