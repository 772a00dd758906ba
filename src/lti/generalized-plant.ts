import { ALL, Matrix } from '../linalg/matrix.ts';
import { lowerLft } from './interconnect.ts';
import { stateSpace, type SampleTime, type StateSpace } from './state-space.ts';

/** A system from (w; u) to (z; y), to be closed by u = K·y. */
export interface GeneralizedPlant<Time extends SampleTime = SampleTime> {
  readonly system: StateSpace<Time>;
  /** The size of u. */
  readonly controls: number;
  /** The size of y. */
  readonly measurements: number;
}
export type ContinuousPlant = GeneralizedPlant<null>;

export type PlantBlocks = Readonly<
  Record<'A' | 'B1' | 'B2' | 'C1' | 'C2' | 'D11' | 'D12' | 'D21' | 'D22', Matrix>
>;

/** The size of w. */
export const disturbanceCount = (plant: GeneralizedPlant): number =>
  plant.system.D.columns - plant.controls;
/** The size of z. */
export const errorCount = (plant: GeneralizedPlant): number =>
  plant.system.D.rows - plant.measurements;

export function plantBlocks(plant: GeneralizedPlant): PlantBlocks {
  const { A, B, C, D } = plant.system;
  const [nw, nz] = [disturbanceCount(plant), errorCount(plant)];
  const [w, u, z, y] = [[0, nw], [nw], [0, nz], [nz]] as const;
  return {
    A,
    B1: B.slice(ALL, w),
    B2: B.slice(ALL, u),
    C1: C.slice(z),
    C2: C.slice(y),
    D11: D.slice(z, w),
    D12: D.slice(z, u),
    D21: D.slice(y, w),
    D22: D.slice(y, u),
  };
}

export function generalizedPlant<Time extends SampleTime>(
  { A, B1, B2, C1, C2, D11, D12, D21, D22 }: PlantBlocks,
  Ts: Time,
): GeneralizedPlant<Time> {
  const D = Matrix.blocks([
    [D11, D12],
    [D21, D22],
  ]);
  const system = stateSpace(A, Matrix.beside(B1, B2), Matrix.stacked(C1, C2), D, Ts);
  return { system, controls: D22.columns, measurements: D22.rows };
}

/** The system from w to z under u = K·y. */
export function closeLoop<Time extends SampleTime>(
  plant: GeneralizedPlant<Time>,
  K: StateSpace<Time>,
): StateSpace<Time> {
  K.D.requireShape(plant.controls, plant.measurements);
  return lowerLft(plant.system, K);
}
