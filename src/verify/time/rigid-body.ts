// The mass that a feedforward has to push, read from a model.
import { attempt } from '../../base/errors.ts';
import { ascending, toRadPerSecond } from '../../base/numbers.ts';
import { abs } from '../../linalg/complex.ts';
import { inverse, solve, solveRight } from '../../linalg/lu.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { splitPoles } from '../../lti/split.ts';
import { poles, type StateSpace } from '../../lti/state-space.ts';

/** The next pole must be this many times faster than the rigid body's. */
const GAP = 1.5;

export interface RigidBody {
  /** From the outputs' accelerations to the commands. */
  readonly mass: Matrix;
  /** For each output, in seconds: what amplifiers, filters and delay states add to the stated delay. */
  readonly lags: number[];
}

function pseudoInverse(gain: Matrix): Matrix {
  if (gain.rows === gain.columns) return inverse(gain);
  return gain.rows < gain.columns
    ? solveRight(gain.T, gain.times(gain.T))
    : solve(gain.T.times(gain), gain.T);
}

/**
 * The two slowest poles of each axis are its rigid body, if they lie below the crossover: friction and a
 * soft spring are allowed. Above them their part of the model is CB/s + CAB/s² = (1 − lag·s)/(mass·s²).
 * A sampled model is read in (z − 1)/Ts, in which a held mass leads by half a sample. There is no result
 * where the 1/s term rules at the crossover, as in a speed loop.
 */
export function rigidBodyOf(model: StateSpace, crossoverHz: number): RigidBody | undefined {
  const { A, B, D, Ts } = model;
  const system =
    Ts === null
      ? model
      : { ...model, A: A.shifted(-1).scaled(1 / Ts), B: B.scaled(1 / Ts), Ts: null };
  const crossover = toRadPerSecond(crossoverHz);
  const count = 2 * Math.min(D.rows, D.columns);
  return attempt(() => {
    const speeds = poles(system).map(abs).sort(ascending);
    const [last, next] = [speeds.at(count - 1) ?? Infinity, speeds.at(count) ?? Infinity];
    if (last >= crossover || next <= GAP * last) return undefined;
    const { part } = splitPoles(system, (all) => all.map((pole) => abs(pole) < (last + next) / 2));
    const mass = pseudoInverse(part.C.times(part.A, part.B));
    const leads = part.C.times(part.B, mass).diagonalEntries();
    if (!mass.isFinite() || leads.some((lead) => Math.abs(lead) * crossover > 1)) return undefined;
    return { mass, lags: leads.map((lead) => (Ts ?? 0) / 2 - lead) };
  });
}
