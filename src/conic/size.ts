// The memory that a problem will take, known before any of it is spent.
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { largest, sum } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { lengthOf, type ConeBlock, type ConicProblem } from './problem.ts';

export interface ConicShape {
  readonly variables: number;
  readonly blocks: readonly (Omit<ConeBlock, 'entries'> & { readonly entries: number })[];
}

/** Vectors over the cones that an iteration holds, with those that await collection. */
const VECTORS = 40;
const BYTES_PER_ENTRY = 250;

export const shapeOf = ({ cost, blocks }: ConicProblem): ConicShape => ({
  variables: cost.length,
  blocks: blocks.map((block) => ({ ...block, entries: block.entries.length })),
});

export function bytesNeeded({ variables: m, blocks }: ConicShape): number {
  const ofKind = (kind: ConeBlock['kind']): ConicShape['blocks'] =>
    blocks.filter((block) => block.kind === kind);
  const equalities = sum(ofKind('zero').map(({ size }) => size));
  const entries = sum(blocks.map((block) => block.entries));
  const work = 5 * largest([0, ...ofKind('semidefinite').map(lengthOf)]);
  const numbers = (m + equalities) ** 2 + VECTORS * sum(blocks.map(lengthOf)) + work;
  return 8 * numbers + BYTES_PER_ENTRY * entries;
}

export function requireAffordable(shape: ConicShape): void {
  const bytes = bytesNeeded(shape);
  if (bytes <= limits.conicBytes) return;
  const gigabytes = (count: number): string => `${figure(count / 2 ** 30, 2)} GiB`;
  throw new InputError(
    `The problem has ${shape.variables} variables and a largest block of ${largest(shape.blocks.map(({ size }) => size))}. It would need about ${gigabytes(bytes)} of memory, and the limit is ${gigabytes(limits.conicBytes)}: make it smaller.`,
  );
}
