import { blockDiagonalize } from '../../linalg/block-diagonal.ts';
import { cholesky } from '../../linalg/cholesky.ts';
import { inverse } from '../../linalg/lu.ts';
import { controllabilityGramian } from '../../lti/gramians.ts';
import { parallel } from '../../lti/interconnect.ts';
import { isStable, projected, staticGain, type ContinuousSystem } from '../../lti/state-space.ts';

/** Lets a state that the inputs barely reach pass the factorization. */
const GRAMIAN_MARGIN = 1e-13;

/** The system with each unstable pole mirrored in the imaginary axis. */
export function withMirroredPoles(K: ContinuousSystem): ContinuousSystem {
  if (isStable(K)) return K;
  const parts = blockDiagonalize(K.A).map(({ T, left, right }) => {
    const { B, C } = projected(K, left, right);
    const A = T.map((value, i, j) => (i === j ? -Math.abs(value) : value));
    // A lone pole keeps its steady-state gain, a pair its gain away from the resonance.
    return {
      A,
      B: T.rows === 1 && T.get(0, 0) > 0 ? B.negated() : B,
      C,
      D: K.D.scaled(0),
      Ts: null,
    };
  });
  return parallel(staticGain(K.D, null), ...parts);
}

/** The realization of a stable, controllable system with A + Aᵀ + BBᵀ = 0. */
export function inputNormal(K: ContinuousSystem): ContinuousSystem {
  const L = cholesky(
    controllabilityGramian(K).map((value, i, j) =>
      i === j ? value * (1 + GRAMIAN_MARGIN) : value,
    ),
  );
  return projected(K, inverse(L), L);
}
