import { attempt } from '../../base/errors.ts';
import { logSpaced, range } from '../../base/numbers.ts';
import { highest, lowest } from '../lines.ts';
import { admissible, missingMode, type Problem } from '../problem.ts';
import { fitNumerator, type Candidate } from './candidate.ts';
import { hasZeroBelowBand } from './criterion.ts';
import { withSection } from './moves.ts';
import { statesOf, type Shape } from './shape.ts';
import { vectorFit } from './vector-fit.ts';

/** A misfit counts as far smaller at this share of another, and as no worse up to this multiple. */
const FAR_BETTER = 0.2;
const NO_WORSE = 1.5;
/** Noise alone leaves a misfit of about 1 per line. */
const NOTABLE_MISFIT_PER_LINE = 1;
const STEPS = 8;
/** Fresh starts have up to this many pairs of poles. */
const MAX_FRESH_PAIRS = 5;

function needsUnstablePoles(problem: Problem, stable: Candidate, start: Shape): boolean {
  const free = vectorFit(problem, fitNumerator(problem, start), STEPS, { keepUnstable: true });
  const isSmaller = statesOf(start) + 2 <= statesOf(stable.shape);
  if (!(free.misfit < (isSmaller ? NO_WORSE : FAR_BETTER) * stable.misfit)) return false;
  const sections = free.shape.sections.map((section) => admissible(problem, section));
  return free.misfit < FAR_BETTER * fitNumerator(problem, { ...free.shape, sections }).misfit;
}

/**
 * Whether poles that may be unstable fit far better than the stable model, or as well with
 * fewer states. An unstable pole that a shorter delay can stand in for goes unnoticed.
 */
export function seemsUnstable(problem: Problem, stable: Candidate, firstDelay: number): boolean {
  const isPoor = stable.misfit > NOTABLE_MISFIT_PER_LINE * problem.omega.length;
  if (!isPoor && !hasZeroBelowBand(problem, stable)) return false;
  const pairs = Math.min(MAX_FRESH_PAIRS, statesOf(stable.shape) >> 1);
  const fresh = range(pairs).map((i) => ({
    integrators: 0,
    sections: logSpaced(lowest(problem), highest(problem), i + 1).map((omega) => ({
      omega,
      damping: 0.5,
    })),
    rollOff: 0,
  }));
  const starts = [withSection(stable.shape, missingMode(problem, stable.residual)), ...fresh];
  return [...new Set([stable.shape.delay, firstDelay, 0])].some((delay) =>
    starts.some((start) => attempt(() => needsUnstablePoles(problem, stable, { ...start, delay }))),
  );
}
