import { attempt } from '../base/errors.ts';
import { solvePositiveDefinite } from '../linalg/cholesky.ts';
import { Matrix } from '../linalg/matrix.ts';
import { eigenvalues } from '../linalg/schur.ts';
import { product, squaredNorm, type Spectrum } from './lines.ts';
import { admissible, fitNumerator, type Candidate, type Problem } from './problem.ts';
import { regress } from './regression.ts';
import { modalForm, sectionsOf, type Section } from './sections.ts';

/** Shares of the diagonal added in turn until the equations for σ can be solved. */
const RIDGES = [1e-14, 1e-11, 1e-8];
/** The steps end once one changes the cost by less than this share. */
const SETTLED = 0.02;

function meanRealPart(values: Spectrum): number {
  let total = 0;
  for (let i = 0; i < values.length; i += 2) total += values[i];
  return (2 * total) / values.length;
}

/**
 * One step of relaxed vector fitting. With σ a constant plus the present partial fractions, it
 * minimizes ‖σ·data − model‖ while the real part of σ averages 1; the zeros of σ are the new poles.
 * The numerator is eliminated first, so several channels could add up their remainders.
 */
function relocatedPoles({ target }: Problem, { shape, basis }: Candidate): Section[] | undefined {
  const fractions = basis.fractions.flat();
  const n = fractions.length;
  const terms = [...fractions.map((fraction) => product(target, fraction)), target];
  const { remainder } = regress(basis.functions, terms);
  const sizes = Matrix.diagonal(terms.map(squaredNorm));
  const means = Matrix.column([...fractions.map(meanRealPart), 1]);
  for (const ridge of RIDGES) {
    const sigma = attempt(() => solvePositiveDefinite(remainder.plus(sizes, ridge), means));
    if (!sigma) continue;
    const { A, B } = modalForm(shape.sections);
    return sectionsOf(eigenvalues(A.plus(B.times(sigma.slice([0, n]).T), -1 / sigma.get(n, 0))));
  }
  return undefined;
}

/**
 * Moves the poles by vector fitting, at a fixed delay, and reflects unstable ones unless told
 * otherwise. The steps need not lower the cost, so the best of them is returned, or else the start.
 */
export function vectorFit(
  problem: Problem,
  start: Candidate,
  steps: number,
  { keepUnstable = false } = {},
): Candidate {
  let [best, latest] = [start, start];
  for (let step = 0; step < steps && start.shape.sections.length > 0; step++) {
    const next = attempt(() => {
      const poles = relocatedPoles(problem, latest);
      const sections = keepUnstable ? poles : poles?.map((pole) => admissible(problem, pole));
      return sections && fitNumerator(problem, { ...start.shape, sections });
    });
    if (!next) break;
    if (next.cost < best.cost) best = next;
    if (Math.abs(next.cost - latest.cost) < SETTLED * latest.cost) break;
    latest = next;
  }
  return best;
}
