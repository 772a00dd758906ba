import { Balls } from './balls.ts';
import type { ModelPlant } from './certificate.ts';
import { demand } from './rounding.ts';

export interface PlantMatrices extends Readonly<Record<'A' | 'B' | 'C' | 'D', Balls>> {
  readonly controls: number;
  readonly measurements: number;
}

/** The plant with a controller's states added, which [D, C; B, A] then closes as a static gain (thesis 2.8). */
export function withControllerStates(plant: ModelPlant, states: number): PlantMatrices {
  const [n, D] = [plant.A.length, Balls.of(plant.D)];
  demand(plant.controls < D.columns && plant.measurements < D.rows, 'The plant has no w or no z.');
  const extended = (M: Balls, added: number): Balls =>
    Balls.exact(M.rows + states, M.columns + states, (i, j) =>
      i < M.rows && j < M.columns
        ? M.centres[i * M.columns + j]
        : added * Number(i - M.rows === j - M.columns),
    );
  return {
    A: extended(Balls.of(plant.A, n, n), 0),
    B: extended(Balls.of(plant.B, n, D.columns), 1),
    C: extended(Balls.of(plant.C, D.rows, n), 1),
    D: extended(D, 0),
    controls: plant.controls + states,
    measurements: plant.measurements + states,
  };
}
