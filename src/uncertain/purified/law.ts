// A law w(t) = Σ H(t, s)·v(t − s), and the systems that it makes of the inner loop.
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { stateSpace, type DiscreteSystem } from '../../lti/state-space.ts';
import type { InnerLoop } from './inner-loop.ts';
import type { LawSettings } from './settings.ts';

export interface LawShape {
  readonly order: number;
  /** The first steps, which have taps of their own. */
  readonly startSteps: number;
  /** The law ends after them. */
  readonly isFinite: boolean;
}

/** Taps lie side by side, as [H₀ H₁ …]. */
export interface Law {
  readonly start: readonly Matrix[];
  /** Zero for a law that ends. */
  readonly steady: Matrix;
}

export function shapeOf(law: LawSettings): LawShape {
  if (law.kind === 'finite-horizon')
    return {
      order: Math.min(law.order ?? law.steps, law.steps),
      startSteps: law.steps,
      isFinite: true,
    };
  const startSteps = law.kind === 'time-invariant' ? 0 : law.startSteps;
  return { order: law.order, startSteps, isFinite: false };
}

export function zeroLaw({ K }: InnerLoop, { order, startSteps }: LawShape): Law {
  const steady = Matrix.zeros(K.rows, K.columns * order);
  return { start: Array.from({ length: startSteps }, () => steady), steady };
}

/** From v to w, with the earlier values of v as its state. */
function tapFilter({ plant: { C, Ts } }: InnerLoop, taps: Matrix): DiscreteSystem {
  const [p, held] = [C.rows, taps.columns - C.rows];
  const A = Matrix.build(held, held, (i, j) => (i === j + p ? 1 : 0));
  const B = Matrix.build(held, p, (i, j) => (i === j ? 1 : 0));
  return stateSpace(A, B, taps.slice(ALL, [p]), taps.slice(ALL, [0, p]), Ts);
}

/** From v to [q; u], with the state [q; earlier v]. */
function fromPurified(loop: InnerLoop, taps: Matrix): DiscreteSystem {
  const { driven, K, L } = loop;
  const H = tapFilter(loop, taps);
  return stateSpace(
    Matrix.blocks([
      [driven.A, driven.B.times(H.C)],
      [Matrix.zeros(H.A.rows, L.rows), H.A],
    ]),
    Matrix.stacked(L.plus(driven.B.times(H.D)), H.B),
    Matrix.beside(driven.C, driven.D.times(H.C)),
    driven.D.times(K.plus(H.D)),
    driven.Ts,
  );
}

/** From d to [x; u], with the state [ξ; q; earlier v]. An initial state of the plant is one of ξ. */
export function closedLoop(loop: InnerLoop, taps: Matrix): DiscreteSystem {
  const [V, G] = [loop.purified, fromPurified(loop, taps)];
  const errorInState = Matrix.build(G.D.rows, V.A.rows, (i, j) => (i === j ? 1 : 0));
  return stateSpace(
    Matrix.blocks([
      [V.A, 0],
      [G.B.times(V.C), G.A],
    ]),
    Matrix.stacked(V.B, G.B.times(V.D)),
    Matrix.beside(errorInState.plus(G.D.times(V.C)), G.C),
    G.D.times(V.D),
    V.Ts,
  );
}

/** The inner loop and constant taps as one controller, for u = K·(r − y). */
export function controllerOf(loop: InnerLoop, taps: Matrix): DiscreteSystem {
  const { A, B, C, D, Ts } = fromPurified(loop, taps);
  const { rows: p, columns: n } = loop.plant.C;
  const predicted = Matrix.beside(loop.plant.C, Matrix.zeros(p, A.rows - n));
  const direct = D.slice([n]);
  return stateSpace(
    A.minus(B.times(predicted)),
    B.negated(),
    C.slice([n]).minus(direct.times(predicted)),
    direct.negated(),
    Ts,
  );
}
