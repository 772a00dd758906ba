// A finished loop, as verification and export take it.
import type { ContinuousSystem, DiscreteSystem } from '../lti/state-space.ts';
import type { KnownPlant } from './checked-plant.ts';
import { withAliases } from './held-plant.ts';
import { checkLoop, type LoopCheck } from './loop-check.ts';

/** Model and measurement both hold the whole loop delay, that of the hold included. */
export interface LoopCase extends KnownPlant {
  readonly name: string;
  /** Whether the model is only a sketch of the lines: it continues them, but is unfit to simulate. */
  readonly isSketch?: boolean;
}

/** Closed by u = K·(r − y). */
export interface Loop {
  readonly discrete: DiscreteSystem;
  /** What `discrete` was made from, where that is known. */
  readonly continuous?: ContinuousSystem;
  readonly cases: readonly LoopCase[];
}

export const checkCase = (one: LoopCase, controller: DiscreteSystem): LoopCheck =>
  checkLoop(withAliases(one, controller.Ts), controller);
