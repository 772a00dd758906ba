import type { Matrix } from '../../linalg/matrix.ts';
import { descend, stepFactor, type Effort } from '../descend.ts';
import { accumulate, highest, product, type Spectrum } from '../lines.ts';
import { admissible, doubtAbout, type Problem } from '../problem.ts';
import { regress } from '../regression.ts';
import { orderOf } from '../sections.ts';
import { fitNumerator, type Candidate } from './candidate.ts';
import { combination, layoutOf, type Shape } from './shape.ts';

const scaledCopy = (factor: number, values: Spectrum): Spectrum =>
  accumulate(new Float64Array(values.length), factor, values);

/**
 * The model's derivatives by each section's log frequency and log damping, then by the delay's
 * phase at the highest line. Parts that the numerator can make up for are left out.
 */
function derivatives(problem: Problem, candidate: Candidate, movesDelay: boolean): Spectrum[] {
  const { shape, basis, coefficients, residual } = candidate;
  const model = accumulate(problem.target.slice(), -1, residual);
  const { isInChain } = layoutOf(shape);
  let at = 0;
  const result = shape.sections.flatMap((section, i) => {
    const [lowPass, bandPass] = basis.fractions[i];
    const start = at;
    if (!isInChain[i]) at += orderOf(section);
    const term = isInChain[i]
      ? model
      : combination(basis.functions.slice(start, at), coefficients.subarray(start, at));
    if (section.damping === null) return [scaledCopy(-1, product(term, lowPass))];
    const byDamping = scaledCopy(-2 * section.damping, product(term, bandPass));
    return [accumulate(byDamping.slice(), -2, product(term, lowPass)), byDamping];
  });
  if (!movesDelay) return result;
  const lag = new Float64Array(model.length);
  const top = highest(problem);
  for (let k = 0; k < problem.omega.length; k++) lag[2 * k + 1] = -problem.omega[k] / top;
  return [...result, product(model, lag)];
}

/** The Gauss–Newton equations: curvature·step = descent. */
function normalEquations(
  problem: Problem,
  candidate: Candidate,
  movesDelay: boolean,
): { curvature: Matrix; descent: Matrix; variance: number } {
  const columns = derivatives(problem, candidate, movesDelay);
  const n = columns.length;
  const { remainder } = regress(candidate.basis.functions, [...columns, candidate.residual]);
  const [curvature, descent] = [remainder.slice([0, n], [0, n]), remainder.slice([0, n], [n])];
  const variance = candidate.misfit ** 2 / (candidate.cost * problem.target.length);
  let at = -1;
  for (const section of candidate.shape.sections) {
    at += orderOf(section);
    const { value, slope } = doubtAbout(problem, section);
    curvature.set(at, at, curvature.get(at, at) + variance * slope ** 2);
    descent.set(at, 0, descent.get(at, 0) - variance * slope * value);
  }
  return { curvature, descent, variance };
}

function moved(problem: Problem, shape: Shape, step: Float64Array): Shape {
  let at = 0;
  const nextFactor = (): number => stepFactor(step[at++]);
  const sections = shape.sections.map(({ omega, damping }) =>
    admissible(problem, {
      omega: omega * nextFactor(),
      damping: damping === null ? null : damping * nextFactor(),
    }),
  );
  const lag = at < step.length ? step[at] : 0;
  const delay = Math.max(0, shape.delay + lag / highest(problem));
  return { ...shape, sections, delay };
}

/**
 * Lowers the cost over the poles and the delay, with the numerator solved anew at each step
 * (variable projection). A delay of zero stays zero.
 */
export const refine = (problem: Problem, start: Candidate, effort: Effort): Candidate =>
  descend(start, effort, (current) => {
    const movesDelay = !problem.isDelayGiven && current.shape.delay > 0;
    if (current.misfit === 0 || (!movesDelay && current.shape.sections.length === 0))
      return undefined;
    return {
      ...normalEquations(problem, current, movesDelay),
      after: (step) => fitNumerator(problem, moved(problem, current.shape, step)),
    };
  });
