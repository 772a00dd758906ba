import { largest } from '../base/numbers.ts';
import { balancingScales, rescaled } from '../linalg/balance.ts';
import { abs, type Complex } from '../linalg/complex.ts';
import { ALL, Matrix } from '../linalg/matrix.ts';
import { eigenvalues } from '../linalg/schur.ts';

/** Seconds between samples, or `null` in continuous time. */
export type SampleTime = number | null;

export interface StateSpace<Time extends SampleTime = SampleTime> {
  readonly A: Matrix;
  readonly B: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
  readonly Ts: Time;
}
export type ContinuousSystem = StateSpace<null>;
export type DiscreteSystem = StateSpace<number>;

/** A system behind one delay on all its channels. Kept apart, so that no formula drops it unseen. */
export interface Model<Time extends SampleTime = SampleTime> {
  readonly system: StateSpace<Time>;
  /** In seconds; `null` where the model says nothing of delay. */
  readonly delay: number | null;
}

/** A pole within this share of the largest one from the stability boundary counts as on it. */
const BOUNDARY_ROUNDING = 50 * Number.EPSILON;

export function stateSpace<Time extends SampleTime>(
  A: Matrix,
  B: Matrix,
  C: Matrix,
  D: Matrix,
  Ts: Time,
): StateSpace<Time> {
  A.requireShape(A.rows, A.rows);
  B.requireShape(A.rows, D.columns);
  C.requireShape(D.rows, A.rows);
  return { A, B, C, D, Ts };
}

export const staticGain = <Time extends SampleTime>(D: Matrix, Ts: Time): StateSpace<Time> =>
  stateSpace(Matrix.zeros(0), Matrix.zeros(0, D.columns), Matrix.zeros(D.rows, 0), D, Ts);

export const isContinuous = (system: StateSpace): system is ContinuousSystem => system.Ts === null;
export const isDiscrete = (system: StateSpace): system is DiscreteSystem => system.Ts !== null;

export const stateCount = (system: StateSpace): number => system.A.rows;
export const inputCount = (system: StateSpace): number => system.D.columns;
export const outputCount = (system: StateSpace): number => system.D.rows;
export const isSiso = (system: StateSpace): boolean => system.D.data.length === 1;

export const poles = (system: StateSpace): Complex[] => eigenvalues(system.A);

/** How far a pole lies beyond the stability boundary: negative for a stable one. */
export const instability = (pole: Complex, Ts: SampleTime): number =>
  Ts === null ? pole.re : abs(pole) - 1;

/** Whether all poles are stable by more than rounding. */
export function areStable(values: readonly Complex[], Ts: SampleTime): boolean {
  const rounding = BOUNDARY_ROUNDING * (Ts === null ? largest(values.map(abs)) : 1);
  return values.every((pole) => instability(pole, Ts) < -rounding);
}

export const isStable = (system: StateSpace): boolean => areStable(poles(system), system.Ts);

/** The system in the states left·x, with x = right·(new states); a change of basis or a projection. */
export function projected<Time extends SampleTime>(
  { A, B, C, D, Ts }: StateSpace<Time>,
  left: Matrix,
  right: Matrix,
): StateSpace<Time> {
  return { A: left.times(A, right), B: left.times(B), C: C.times(right), D, Ts };
}

/** The system with the transposed response. */
export const dual = <Time extends SampleTime>({
  A,
  B,
  C,
  D,
  Ts,
}: StateSpace<Time>): StateSpace<Time> => ({
  A: A.T,
  B: C.T,
  C: B.T,
  D: D.T,
  Ts,
});

export function channels<Time extends SampleTime>(
  { A, B, C, D, Ts }: StateSpace<Time>,
  outputs: readonly number[],
  inputs: readonly number[],
): StateSpace<Time> {
  return {
    A,
    B: B.pickColumns(inputs),
    C: C.pickRows(outputs),
    D: D.pickRows(outputs).pickColumns(inputs),
    Ts,
  };
}

/** outputGain·G·inputGain. */
export function withGains<Time extends SampleTime>(
  outputGain: Matrix,
  { A, B, C, D, Ts }: StateSpace<Time>,
  inputGain: Matrix,
): StateSpace<Time> {
  return {
    A,
    B: B.times(inputGain),
    C: outputGain.times(C),
    D: outputGain.times(D, inputGain),
    Ts,
  };
}

/** factor·G. */
export const amplified = <Time extends SampleTime>(
  system: StateSpace<Time>,
  factor: number,
): StateSpace<Time> => ({
  ...system,
  C: system.C.scaled(factor),
  D: system.D.scaled(factor),
});

/** G(s / factor): the same response at `factor` times the frequency. */
export const spedUp = (system: ContinuousSystem, factor: number): ContinuousSystem => ({
  ...system,
  A: system.A.scaled(factor),
  B: system.B.scaled(factor),
});

/** Scales the states by powers of two so that (A, B; C, 0) has rows and columns of like size. */
export function withScaledStates<Time extends SampleTime>(
  system: StateSpace<Time>,
): StateSpace<Time> {
  const { A, B, C } = system;
  const n = A.rows;
  const driven = Matrix.build(n, 1, (i) => B.slice([i, i + 1]).norm());
  const seen = Matrix.build(1, n, (_, j) => C.slice(ALL, [j, j + 1]).norm());
  const bordered = Matrix.blocks([
    [A, driven],
    [seen, 0],
  ]);
  const scales = balancingScales(bordered, n);
  return {
    ...system,
    A: rescaled(A, scales),
    B: B.map((value, i) => value / scales[i]),
    C: C.map((value, _, j) => value * scales[j]),
  };
}
