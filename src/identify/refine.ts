import { attempt } from '../base/errors.ts';
import { clamp } from '../base/numbers.ts';
import { solvePositiveDefinite } from '../linalg/cholesky.ts';
import { Matrix } from '../linalg/matrix.ts';
import { accumulate, highest, product, type Spectrum } from './lines.ts';
import { admissible, doubtAbout, fitNumerator, type Candidate, type Problem } from './problem.ts';
import { regress } from './regression.ts';
import { orderOf } from './sections.ts';
import { combination, layoutOf, type Shape } from './shape.ts';

const FIRST_RESTRAINT = 1e-4;
const RESTRAINT_FACTOR = 10;
const MAX_REFUSALS = 6;
/** One step changes a frequency or a damping by at most this many e-folds. */
const MAX_LOG_STEP = 1.5;

export interface Effort {
  readonly steps: number;
  /** The steps end once one lowers the cost by less than this share. */
  readonly tolerance: number;
}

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
  const nextFactor = (): number => Math.exp(clamp(step[at++], -MAX_LOG_STEP, MAX_LOG_STEP));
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
 * Lowers the cost over the poles and the delay by Levenberg–Marquardt steps, with the numerator
 * solved anew at each (variable projection). A delay of zero stays zero. It finds a local minimum
 * at best, and never returns worse than its start.
 */
export function refine(problem: Problem, start: Candidate, effort: Effort): Candidate {
  let best = start;
  let restraint = FIRST_RESTRAINT;
  for (let step = 0; step < effort.steps; step++) {
    const current = best;
    const movesDelay = !problem.isDelayGiven && current.shape.delay > 0;
    if (current.misfit === 0 || (!movesDelay && current.shape.sections.length === 0)) break;
    const { curvature, descent, variance } = normalEquations(problem, current, movesDelay);
    // The second term holds back parameters on which the data have no grip.
    const scales = Matrix.diagonal(
      curvature.diagonalEntries().map((entry) => Math.abs(entry) + variance / FIRST_RESTRAINT),
    );
    for (let refusals = 0; best === current; refusals++) {
      if (refusals === MAX_REFUSALS) return best;
      const change = attempt(() =>
        solvePositiveDefinite(curvature.plus(scales, restraint), descent),
      );
      if (change && change.T.times(descent).get(0, 0) < effort.tolerance * best.cost) return best;
      const trial =
        change && attempt(() => fitNumerator(problem, moved(problem, current.shape, change.data)));
      if (trial && trial.cost < best.cost) best = trial;
      restraint *= best === current ? RESTRAINT_FACTOR : 1 / RESTRAINT_FACTOR;
    }
    if (current.cost - best.cost < effort.tolerance * best.cost) break;
  }
  return best;
}
