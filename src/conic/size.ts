// What a problem will cost, known before any of it is spent.
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { figure, largest, sum } from '../base/numbers.ts';
import { lengthOf, type ConeBlock, type ConicProblem } from './problem.ts';

export interface ConicSize {
  readonly bytes: number;
  /** Of one iteration. */
  readonly flops: number;
}

export interface ConicShape {
  readonly variables: number;
  readonly blocks: readonly (Omit<ConeBlock, 'entries'> & { readonly entries: number })[];
}

/** Vectors over the cones that an iteration holds, with those that await collection. */
const VECTORS = 40;
const BYTES_PER_ENTRY = 250;
const PRODUCTS_PER_ITERATION = 14;

export const shapeOf = ({ cost, blocks }: ConicProblem): ConicShape => ({
  variables: cost.length,
  blocks: blocks.map((block) => ({ ...block, entries: block.entries.length })),
});

export function sizeOf({ variables: m, blocks }: ConicShape): ConicSize {
  const ofKind = (kind: ConeBlock['kind']): ConicShape['blocks'] =>
    blocks.filter((block) => block.kind === kind);
  const equalities = sum(ofKind('zero').map(({ size }) => size));
  const entries = sum(blocks.map((block) => block.entries));
  const work = 5 * largest([0, ...ofKind('semidefinite').map(lengthOf)]);
  const numbers = (m + equalities) ** 2 + VECTORS * sum(blocks.map(lengthOf)) + work;
  const inBlocks = ofKind('semidefinite').map(({ size: n, entries: own }) => {
    const count = Math.min(m, own);
    return (
      2 * PRODUCTS_PER_ITERATION * n ** 3 +
      count * own +
      Math.min(4 * own ** 2, 4 * n * n * Math.min(own, count * n))
    );
  });
  return {
    bytes: 8 * numbers + BYTES_PER_ENTRY * entries,
    flops: (m + equalities) ** 3 / 3 + sum(inBlocks),
  };
}

export function requireAffordable(shape: ConicShape): void {
  const { bytes } = sizeOf(shape);
  if (bytes <= limits.conicBytes) return;
  const gigabytes = (count: number): string => `${figure(count / 2 ** 30, 2)} GiB`;
  throw new InputError(
    `The problem has ${shape.variables} variables and a largest block of ${largest(shape.blocks.map(({ size }) => size))}. It would need about ${gigabytes(bytes)} of memory, and the limit is ${gigabytes(limits.conicBytes)}: make it smaller.`,
  );
}
