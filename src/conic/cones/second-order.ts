// The cone x₀ ≥ ‖x₁‖, with the scaling of Nesterov and Todd. J is diag(1, −I).
import { dot } from '../../base/numbers.ts';
import { weightedGram, type SparseMap } from '../operator.ts';
import { norm, plus } from '../vectors.ts';
import type { Cone } from './cone.ts';

const reflected = (x: Float64Array): Float64Array =>
  x.map((value, k) => (k === 0 ? value : -value));
const times = (x: Float64Array, factor: number): Float64Array => x.map((value) => factor * value);

/** xᵀJx, without the cancellation of its squares. */
function determinant(x: Float64Array): number {
  const rest = norm(x.subarray(1));
  return (x[0] - rest) * (x[0] + rest);
}

/** The Jordan product x∘y. */
const product = (x: Float64Array, y: Float64Array): Float64Array =>
  x.map((value, k) => (k === 0 ? dot(x, y) : x[0] * y[k] + y[0] * value));

/** The u with x∘u = y. */
function quotient(y: Float64Array, x: Float64Array): Float64Array {
  const first = dot(reflected(x), y) / determinant(x);
  return y.map((value, k) => (k === 0 ? first : (value - first * x[k]) / x[0]));
}

/** The hyperbolic rotation that takes the cone's axis to w, for wᵀJw = 1. */
function rotated(w: Float64Array, x: Float64Array): Float64Array {
  const first = dot(w, x);
  const along = (first + x[0]) / (1 + w[0]);
  return x.map((value, k) => (k === 0 ? first : value + along * w[k]));
}

function longestStep(point: Float64Array, step: Float64Array): number {
  const size = Math.sqrt(determinant(point));
  const relative = rotated(reflected(times(point, 1 / size)), step);
  const fall = norm(relative.subarray(1)) - relative[0];
  return fall > 0 ? size / fall : Infinity;
}

export function secondOrderCone(F: SparseMap): Cone {
  const addGram = weightedGram(F);
  const identity = new Float64Array(F.rows);
  identity[0] = 1;
  const minusJ = identity.map((first) => 1 - 2 * first);
  const used = [...new Set(F.column)];
  return {
    degree: 1,
    identity,
    isInterior: (point) => point[0] > 0 && determinant(point) > 0,
    linearize({ s, z }, space) {
      const [sSize, zSize] = [s, z].map((x) => Math.sqrt(determinant(x)));
      const sum = plus(times(z, 1 / zSize), reflected(s), 1 / sSize);
      const w = times(sum, 1 / Math.sqrt(2 + (2 * dot(s, z)) / (sSize * zSize)));
      const weight = zSize / sSize;
      // W = V², and V·s = V⁻¹·z.
      const V = (x: Float64Array): Float64Array => times(rotated(w, x), Math.sqrt(weight));
      const inverseV = (x: Float64Array): Float64Array =>
        times(rotated(reflected(w), x), 1 / Math.sqrt(weight));
      return {
        addSchurComplement(target) {
          addGram(times(minusJ, weight), space, target);
          const [along, M] = [F.T.times(w), space.view(target, F.columns ** 2)];
          for (const i of used)
            for (const j of used)
              if (j <= i) M[i * F.columns + j] += 2 * weight * along[i] * along[j];
        },
        scaled: (ds) => V(V(ds)),
        centering(mu, predicted) {
          const wanted = times(identity, mu);
          const corrected = predicted
            ? plus(wanted, product(V(predicted.s), inverseV(predicted.z)), -1)
            : wanted;
          return plus(V(quotient(corrected, V(s))), z, -1);
        },
        longestSteps: (move) => [longestStep(s, move.s), longestStep(z, move.z)],
      };
    },
  };
}
