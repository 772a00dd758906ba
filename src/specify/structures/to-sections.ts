import { attempt, NumericalError } from '../../base/errors.ts';
import { largest } from '../../base/numbers.ts';
import { blockDiagonalize } from '../../linalg/block-diagonal.ts';
import { solveRight } from '../../linalg/lu.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { parallel } from '../../lti/interconnect.ts';
import {
  projected,
  stateCount,
  withScaledStates,
  type ContinuousSystem,
} from '../../lti/state-space.ts';
import { fixedOrderCandidate, type PoleLimits, type Section } from './fixed-order.ts';
import type { Candidate } from './structure.ts';

/** Real poles within this ratio share a section, so that tuning can turn them into a complex pair. */
const PAIRING_RATIO = 10;
/** Repeated poles have no parallel sections; they are spread by the first of these shares that helps. */
const SPREADS = [0, 1e-4, 1e-2, 1e-1];
/** A pair's companion basis may be this ill-conditioned at worst. */
const LEAST_INDEPENDENCE = 1e-6;

const determinant = (a: Matrix): number => a.get(0, 0) * a.get(1, 1) - a.get(0, 1) * a.get(1, 0);

/** The same poles with the sign of their real parts made negative. */
function mirrored(part: ContinuousSystem): ContinuousSystem {
  const A = part.A.map((value, i, j) => (i === j ? -Math.abs(value) : value));
  // A lone pole keeps its steady-state gain, a pair its gain away from the resonance.
  return { ...part, A, B: A.rows === 1 && part.A.get(0, 0) > 0 ? part.B.negated() : part.B };
}

function toSection({ A, B, C }: ContinuousSystem, slowest: number): Section {
  const constant = A.rows === 1 ? -A.get(0, 0) : determinant(A);
  const frequency = Math.max(slowest, Math.abs(constant) ** (1 / A.rows));
  let basis = Matrix.identity(1);
  if (A.rows === 2) {
    const bases = [
      [1, 0],
      [0, 1],
      [1, 1],
    ].map((row) =>
      Matrix.stacked(
        Matrix.row(row),
        Matrix.row(row)
          .times(A)
          .scaled(1 / frequency),
      ),
    );
    const independence = bases.map(
      (candidate) => Math.abs(determinant(candidate)) / candidate.norm() ** 2,
    );
    if (largest(independence) < LEAST_INDEPENDENCE)
      throw new NumericalError('A repeated pole has no companion form.');
    basis = bases[independence.indexOf(largest(independence))];
  }
  const [inputs, outputs] = [basis.times(B).scaled(1 / frequency), solveRight(C, basis)];
  const evening = Math.sqrt(outputs.norm() / inputs.norm());
  const share = evening > 0 && evening < Infinity ? evening : 1;
  return {
    frequency,
    c0: constant / frequency ** A.rows,
    c1: A.rows === 1 ? 1 : -(A.get(0, 0) + A.get(1, 1)) / frequency,
    B: inputs.scaled(share),
    C: outputs.scaled(1 / share),
  };
}

function parallelSections(K: ContinuousSystem, { stable, slowest }: PoleLimits): Section[] {
  const parts = blockDiagonalize(K.A).map(({ T, left, right }) => ({
    ...projected(K, left, right),
    A: T,
  }));
  if (parts.some((part) => stateCount(part) > 2))
    throw new NumericalError('A controller has a repeated pole.');
  const allowed = stable ? parts.map(mirrored) : parts;
  const pole = (part: ContinuousSystem): number => part.A.get(0, 0);
  const reals = allowed.filter((part) => stateCount(part) === 1).sort((a, b) => pole(a) - pole(b));
  const groups = allowed.filter((part) => stateCount(part) === 2);
  for (let first = reals.shift(); first; first = reals.shift()) {
    const ratio = reals.length > 0 ? pole(first) / pole(reals[0]) : 0;
    const close = ratio > 1 / PAIRING_RATIO && ratio < PAIRING_RATIO;
    groups.push(close ? parallel(first, ...reals.splice(0, 1)) : first);
  }
  return groups.map((group) => toSection(group, slowest));
}

/** Any controller as a start for fixed-order tuning. Poles that break the limits are moved within them. */
export function toFixedOrder(
  controller: ContinuousSystem,
  limits: PoleLimits,
): Candidate | undefined {
  const K = withScaledStates(controller);
  for (const spread of SPREADS) {
    const A = K.A.map((value, i, j) =>
      i === j ? value - (spread * (i + 1) * K.A.slice([i, i + 1]).maxAbs()) / K.A.rows : value,
    );
    const sections = attempt(() => parallelSections({ ...K, A }, limits));
    if (sections) return fixedOrderCandidate(K.D, sections, limits);
  }
  return undefined;
}
