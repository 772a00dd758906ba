import { weightedGram, type SparseMap } from '../operator.ts';
import type { Cone } from './cone.ts';

const longestStep = (point: Float64Array, step: Float64Array): number =>
  step.reduce((least, fall, k) => (fall < 0 ? Math.min(least, -point[k] / fall) : least), Infinity);

export function linearCone(F: SparseMap): Cone {
  const addGram = weightedGram(F);
  return {
    degree: F.rows,
    identity: new Float64Array(F.rows).fill(1),
    isInterior: (point) => point.every((value) => value > 0),
    linearize({ s, z }, space) {
      const weights = z.map((value, k) => value / s[k]);
      return {
        addSchurComplement: (target) => addGram(weights, space, target),
        scaled: (ds) => ds.map((value, k) => weights[k] * value),
        centering: (mu, predicted) =>
          z.map(
            (value, k) => (mu - (predicted ? predicted.s[k] * predicted.z[k] : 0)) / s[k] - value,
          ),
        longestSteps: (move) => [longestStep(s, move.s), longestStep(z, move.z)],
      };
    },
  };
}
