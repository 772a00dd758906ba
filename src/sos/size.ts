// The size and the likely time of a relaxation, from counts alone: a hopeless one is never built.
import { limits } from '../base/limits.ts';
import { largest, sum } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { bytesNeeded } from '../conic/size.ts';
import { canDivide } from './division.ts';
import type { Domain, Weight } from './domain.ts';
import { triangle } from './gram.ts';
import { monomialCount } from './monomials.ts';

export interface RelaxationSize {
  /** The order of the Newton system. */
  readonly equations: number;
  readonly largestBlock: number;
  readonly bytes: number;
  /** On one core of a usual desktop, to a factor of about three. */
  readonly seconds: number;
}

/** A matrix that is to be positive, and the degree of its squares. */
export interface Condition {
  readonly size: number;
  readonly degree: number;
  /** An unknown that is made of squares needs no equations. */
  readonly isUnknown?: boolean;
}

const ITERATIONS = 30;
const OPERATIONS_PER_SECOND = 4e9;
/** What a product of two sparse entries costs, in dense operations. */
const SPARSE_COST = 10;

/** The weights that serve a degree, each with the degree of its basis. */
export const weightsFor = ({ weights }: Domain, degree: number): [Weight, number][] =>
  weights
    .filter(({ parity, G }) => (parity ?? degree % 2) === degree % 2 && G.degree <= degree)
    .map((weight) => [weight, Math.floor((degree - weight.G.degree) / 2)]);

export function denseSize(
  equations: number,
  blocks: readonly number[],
  entries: number,
): RelaxationSize {
  const cubes = sum(blocks.map((order) => order ** 3));
  const operations =
    equations ** 3 / 3 +
    30 * cubes +
    SPARSE_COST * entries * (equations + largest([0, ...blocks]) ** 2 / 10);
  return {
    equations,
    largestBlock: largest([0, ...blocks]),
    bytes: bytesNeeded({
      variables: equations,
      blocks: blocks.map((size) => ({
        kind: 'semidefinite',
        size,
        entries: entries / blocks.length,
      })),
    }),
    seconds: (ITERATIONS * operations) / OPERATIONS_PER_SECOND,
  };
}

/** `spread` is the number of equations that each entry of an unknown goes into. */
export function relaxationSize(
  domain: Domain,
  conditions: readonly Condition[],
  free = 0,
  spread = 1,
): RelaxationSize {
  const { variables, zero } = domain;
  const blocks = conditions.flatMap(({ size, degree, isUnknown }) =>
    weightsFor(domain, degree).map(([{ G }, half]) => ({
      order: monomialCount(variables, half) * G.rows * size,
      spread: isUnknown ? spread : 1,
    })),
  );
  const equations = conditions.map(({ size, degree, isUnknown }) => {
    const multipliers = zero.map((h) => monomialCount(variables, degree - h.degree));
    return triangle(size) * (sum(multipliers) + (isUnknown ? 0 : monomialCount(variables, degree)));
  });
  const entries = sum(blocks.map((block) => triangle(block.order) * block.spread)) + free * spread;
  return denseSize(
    sum(equations) + free,
    blocks.map(({ order }) => order),
    entries,
  );
}

/** Of a compact program: see `ProgramOptions`. */
export function compactSize(
  domain: Domain,
  conditions: readonly Condition[],
  free: number,
): RelaxationSize {
  const removed = canDivide(domain) ? domain.zero : [];
  if (removed.length < domain.zero.length) return relaxationSize(domain, conditions, free);
  const sheets = removed.reduce((product, h) => product * h.degree, 1);
  const basis = (degree: number): number =>
    Math.min(
      monomialCount(domain.variables, degree),
      sheets * monomialCount(domain.variables - removed.length, degree),
    );
  const blocks = conditions.flatMap(({ size, degree }) =>
    weightsFor(domain, degree).map(([{ G }, half]) => basis(half) * G.rows * size),
  );
  const equations = sum(conditions.map(({ size, degree }) => triangle(size) * basis(degree)));
  const entries = sum(blocks.map(triangle));
  return denseSize(
    free + Math.min(equations, entries - equations),
    blocks,
    entries + free * largest(blocks),
  );
}

export const fitsInMemory = ({ bytes }: RelaxationSize): boolean => bytes <= limits.conicBytes;

export function describeDuration(seconds: number): string {
  if (seconds < 1) return 'under a second';
  if (seconds < 120) return `about ${figure(seconds, 1)} s`;
  return seconds < 7200
    ? `about ${figure(seconds / 60, 1)} min`
    : `about ${figure(seconds / 3600, 1)} h`;
}

export const describeSize = ({ equations, largestBlock, bytes, seconds }: RelaxationSize): string =>
  `${figure(equations, 6)} equations, blocks of up to ${figure(largestBlock, 6)}, ${figure(Math.ceil(bytes / 2 ** 20), 2)} MiB, ${describeDuration(seconds)}`;
