import { clamp } from '../../base/numbers.ts';
import type { Complex } from '../../linalg/complex.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';

export interface StructureResponse {
  /** K at each point, in the layout of `FrequencyResponse.values`. */
  readonly values: Float64Array;
  /** The gradient of an f with df = Re Σ Sᵢⱼ·dKᵢⱼ, from the slopes S in the same layout. */
  gradient(slopes: Float64Array): number[];
}

/** A function's value at some parameters. Its gradient costs more, and is not always needed. */
export interface Evaluation {
  readonly value: number;
  gradient(): number[];
}

/** A family of controllers, as the tuner sees it. Parameters are scaled so that a step of 1 is large. */
export interface Structure {
  /** Bounds on the parameters; equal ones lock a parameter. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  realize(parameters: readonly number[]): ContinuousSystem;
  respond(parameters: readonly number[], points: readonly Complex[]): StructureResponse;
  /** Added to log γ, for limits that are no bounds on the parameters; nothing while they hold. */
  penalty?(parameters: readonly number[]): Evaluation | undefined;
}

/** One member of a family. */
export interface Candidate<Kind extends Structure = Structure> {
  readonly structure: Kind;
  readonly parameters: readonly number[];
}

export const realized = ({ structure, parameters }: Candidate): ContinuousSystem =>
  structure.realize(parameters);

export const withinBounds = <Kind extends Structure>({
  structure,
  parameters,
}: Candidate<Kind>): Candidate<Kind> => ({
  structure,
  parameters: parameters.map((value, k) => clamp(value, structure.lower[k], structure.upper[k])),
});
