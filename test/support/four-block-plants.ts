import { Matrix } from '../../src/linalg/matrix.ts';
import { generalizedPlant, plantBlocks } from '../../src/lti/generalized-plant.ts';
import { tf } from './plants.ts';

export function fromRows(rows) {
  const blocks = Object.fromEntries(
    Object.entries(rows).map(([name, entries]) => [name, Matrix.from(entries)]),
  );
  return generalizedPlant(
    { ...blocks, D22: Matrix.zeros(blocks.C2.rows, blocks.B2.columns) },
    null,
  );
}

/** u drives, and y sees, a system G, with noise on both and both weighted. */
export function gangOfFour({ A, B, C }) {
  const n = A.rows;
  const blocks = {
    B1: Matrix.beside(B, Matrix.zeros(n, 1)),
    C1: Matrix.stacked(C, Matrix.zeros(1, n)),
  };
  return generalizedPlant(
    {
      ...blocks,
      A,
      B2: B,
      C2: C,
      D11: Matrix.from([
        [0, 1],
        [0, 0],
      ]),
      D12: Matrix.column([0, 1]),
      D21: Matrix.row([0, 1]),
      D22: Matrix.zeros(1),
    },
    null,
  );
}

/** G = 1/(s + 0.75) and W₁ = (s + 1.25)/(1.25s + 0.0125). */
export const withoutEffortWeight = () =>
  fromRows({
    A: [
      [-0.75, 0],
      [-1, -0.01],
    ],
    B1: [[0], [1]],
    B2: [[1], [0]],
    C1: [[-0.8, 0.992]],
    C2: [[-1, 0]],
    D11: [[0.8]],
    D12: [[0]],
    D21: [[1]],
  });

export function massWithoutNoise() {
  const blocks = plantBlocks(gangOfFour(tf([1], [1, 0, 0])));
  return generalizedPlant({ ...blocks, D11: Matrix.zeros(2), D21: Matrix.zeros(1, 2) }, null);
}
