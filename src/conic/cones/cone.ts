import type { Scratch } from '../../kernels/runtime.ts';
import type { Address } from '../../kernels/signatures.ts';

/** A step in the slack S and the dual Z. */
export interface Move {
  readonly s: Float64Array;
  readonly z: Float64Array;
}

/** The condition S∘Z = μ·I, linearized at an interior point as dZ = centering − W(dS). */
export interface Linearized {
  /** Adds Fᵀ·W·F to the lower triangle. */
  addSchurComplement(target: Address): void;
  /** W(dS). */
  scaled(ds: Float64Array): Float64Array;
  /** With the second-order term of a predicted move, where there is one. */
  centering(mu: number, predicted?: Move): Float64Array;
  /** The steps at which S and Z reach the boundary; infinite where they never do. */
  longestSteps(move: Move): [slack: number, dual: number];
}

export interface Cone {
  /** ⟨S, Z⟩ over μ, on the central path. */
  readonly degree: number;
  readonly identity: Float64Array;
  isInterior(point: Float64Array): boolean;
  /** The result lives in `space`. */
  linearize(point: Move, space: Scratch): Linearized;
}
