// The H2 norm of a closed loop, plain or with a first-order weight on frequency.
import { Matrix } from '../../linalg/matrix.ts';
import { closeLoop, plantBlocks, type GeneralizedPlant } from '../../lti/generalized-plant.ts';
import { h2Norm } from '../../lti/gramians.ts';
import { series } from '../../lti/interconnect.ts';
import {
  dual,
  type ContinuousSystem,
  type SampleTime,
  type StateSpace,
} from '../../lti/state-space.ts';

/** A feedthrough below this share of the terms that it is the sum of has been cancelled. */
const CANCELLED = 1e-9;

/**
 * ‖T·√(2c)/(s + c)‖₂ for a corner c: the rms of T's gain over frequency, with half the weight below c.
 * It is the discrete H2 norm of T under s = c·(z − 1)/(z + 1), and is finite whatever T's feedthrough.
 */
export function averagedNorm(system: ContinuousSystem, corner: number): number {
  const T = system.D.columns <= system.D.rows ? system : dual(system);
  const I = Matrix.identity(T.D.columns);
  const weight = { A: I.scaled(-corner), B: I.scaled(Math.sqrt(2 * corner)), C: I, D: I.scaled(0) };
  return h2Norm(series({ ...weight, Ts: null }, T));
}

/** Infinite for an unstable loop, and for a continuous one with more feedthrough than rounding leaves. */
export function loopH2Norm<Time extends SampleTime>(
  plant: GeneralizedPlant<Time>,
  K: StateSpace<Time>,
): number {
  const loop = closeLoop(plant, K);
  if (loop.Ts !== null) return h2Norm(loop);
  const { D11, D12, D21 } = plantBlocks(plant);
  const size = (M: Matrix): Matrix => M.map(Math.abs);
  const terms = size(D11).plus(size(D12).times(size(K.D), size(D21)));
  const D = loop.D.map((value, i, j) =>
    Math.abs(value) <= CANCELLED * terms.get(i, j) ? 0 : value,
  );
  return h2Norm({ ...loop, D });
}
