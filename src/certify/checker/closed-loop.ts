// The closed loop's matrices as polynomials in the controller's parameters.
import { range } from '../../base/numbers.ts';
import { Balls } from './balls.ts';
import type { PlantMatrices } from './plants.ts';
import { Enclosure } from './polynomials.ts';
import { demand } from './rounding.ts';

/** det(I − M) and the adjugate of I − M, by the recursion of Faddeev and LeVerrier. */
function adjugateOf(M: Enclosure): { determinant: Enclosure; adjugate: Enclosure } {
  const I = Enclosure.identity(M.rows);
  let [determinant, adjugate, step] = [Enclosure.constant(1), new Enclosure(M.rows, M.rows), I];
  for (const k of range(M.rows)) {
    adjugate = adjugate.plus(step);
    const product = M.times(step);
    const share = Enclosure.constant(Balls.scalar(1 / (k + 1), Number.EPSILON / (k + 1)));
    const coefficient = product.trace().times(share);
    determinant = determinant.minus(coefficient);
    step = product.minus(coefficient.times(I));
  }
  return { determinant, adjugate };
}

/** δ·[A, B; C, D] of the closed loop, which is a polynomial for δ = det(I − K·D₂₂). */
export function closedLoop(
  plant: PlantMatrices,
  K: Enclosure,
): { loop: Enclosure; delta: Enclosure } {
  const { controls, measurements } = plant;
  demand(K.rows === controls && K.columns === measurements, 'The controller has the wrong size.');
  const [A, B, C, D] = [plant.A, plant.B, plant.C, plant.D].map((M) => Enclosure.constant(M));
  const S = Enclosure.blocks([
    [A, B],
    [C, D],
  ]);
  const [rows, columns] = [S.rows - measurements, S.columns - controls];
  const { determinant, adjugate } = adjugateOf(
    K.times(S.window(rows, columns, measurements, controls)),
  );
  const feedback = S.window(0, columns, rows, controls)
    .times(adjugate.times(K))
    .times(S.window(rows, 0, measurements, columns));
  return {
    loop: determinant.times(S.window(0, 0, rows, columns)).plus(feedback),
    delta: determinant,
  };
}
