import { attempt } from '../../base/errors.ts';
import { admissible, type Problem } from '../problem.ts';
import { relocatedPoles } from '../relocate.ts';
import { fitNumerator, type Candidate } from './candidate.ts';

/** The steps end once one changes the cost by less than this share. */
const SETTLED = 0.02;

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
      const { fractions, functions } = latest.basis;
      const poles = relocatedPoles(latest.shape.sections, fractions.flat(), [
        { target: problem.target, functions },
      ]);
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
