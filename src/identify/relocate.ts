import { Matrix } from '../linalg/matrix.ts';
import { eigenvalues } from '../linalg/schur.ts';
import { product, squaredNorm, type Spectrum } from './lines.ts';
import { regress, solveWithRidge } from './regression.ts';
import { modalForm, sectionsOf, type Section } from './sections.ts';

function meanRealPart(values: Spectrum): number {
  let total = 0;
  for (let i = 0; i < values.length; i += 2) total += values[i];
  return (2 * total) / values.length;
}

/**
 * One step of relaxed vector fitting. With σ a constant plus the sections' partial fractions, it
 * minimizes ‖σ·target − model‖ while the real part of σ averages 1; the zeros of σ are the new poles.
 * Each channel's model, a combination of its weighted `functions`, is eliminated first, so channels
 * share their poles by adding up their remainders.
 */
export function relocatedPoles(
  sections: readonly Section[],
  fractions: readonly Spectrum[],
  channels: Iterable<{ target: Spectrum; functions: readonly Spectrum[] }>,
): Section[] | undefined {
  const n = fractions.length;
  let [remainder, sizes] = [Matrix.zeros(n + 1), Matrix.zeros(n + 1)];
  for (const { target, functions } of channels) {
    const terms = [...fractions.map((fraction) => product(target, fraction)), target];
    remainder = remainder.plus(regress(functions, terms).remainder);
    sizes = sizes.plus(Matrix.diagonal(terms.map(squaredNorm)));
  }
  const means = Matrix.column([...fractions.map(meanRealPart), 1]);
  const sigma = solveWithRidge(remainder, sizes, means);
  if (!sigma) return undefined;
  const { A, B } = modalForm(sections);
  return sectionsOf(eigenvalues(A.plus(B.times(sigma.slice([0, n]).T), -1 / sigma.get(n, 0))));
}
