// The LQ paper's algorithm 1: the gain and its bound improve together, with the one concave term of Γ
// replaced by its tangent at the last Lyapunov matrix.
import type { Monitor } from '../../base/monitor.ts';
import { largest } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { inverse } from '../../linalg/lu.ts';
import { basisOn } from '../../sos/division.ts';
import { triangle } from '../../sos/gram.ts';
import { rungsOf } from '../../sos/ladder.ts';
import { known, Polynomial } from '../../sos/polynomial.ts';
import { SosProgram } from '../../sos/program.ts';
import { compactSize } from '../../sos/size.ts';
import { congruence } from '../multipliers.ts';
import type { CostBound } from './cost-bound.ts';
import { costInequality, scaledLq } from './inequality.ts';
import { integratedCost, type LqProblem } from './problem.ts';
import { costScales } from './true-cost.ts';

const MOST_ITERATIONS = 60;
/** It ends where P moves less than the paper's δ, here in scaled states, or the bound gains less than this share. */
const [SETTLED, STALLED] = [1e-4, 1e-6];

/** `bounds` are the optimizer's own, and start with that of the given gain. */
export function iterateGain(
  problem: LqProblem,
  start: Polynomial,
  { P: first, value, lyapunovDegree }: CostBound,
  { onProgress, shouldStop }: Monitor,
): { gain: Polynomial; bounds: number[] } {
  const { domain } = problem.set;
  const scaled = scaledLq(problem, costScales(problem, start));
  const [basis, n] = [basisOn(domain, lyapunovDegree), first.rows];
  let [gain, around] = [start, congruence(first, scaled.S)];
  const bounds = [value];
  while (bounds.length <= MOST_ITERATIONS && !shouldStop?.()) {
    const program = new SosProgram(domain, { isCompact: true });
    const [K, P] = [
      program.matrix(start.rows, start.columns, problem.gainBasis),
      program.symmetric(n, basis),
    ];
    const F = costInequality(scaled, K, P, around);
    const degree = 2 * Math.ceil(Math.max(F.degree, 1) / 2);
    const sizeAt = (): ReturnType<typeof compactSize> =>
      compactSize(domain, [{ size: F.rows, degree }], triangle(n) * basis.length);
    rungsOf(
      { degrees: [degree], sizeAt, advice: 'Lower "lyapunovDegree", or use the method "descent".' },
      {},
    );
    program.require(F, { degree });
    const solution = program.maximize(
      integratedCost(problem, congruence(P, inverse(scaled.S))).scaled(-1 / value),
      { shouldStop, tolerance: 1e-7 },
    );
    const [bound, last] = [-value * solution.value, bounds[bounds.length - 1]];
    if (!solution.isAccurate || solution.status !== 'solved' || !(bound < last)) break;
    const next = solution.valueOf(P);
    const moved = largest([
      0,
      ...next.minus(around).terms.map(([, coefficient]) => known(coefficient).maxAbs()),
    ]);
    [gain, around] = [Polynomial.of(inverse(scaled.root)).times(solution.valueOf(K)), next];
    bounds.push(bound);
    onProgress?.({ stage: `Algorithm 1, step ${bounds.length - 1}: bound ${figure(bound, 6)}` });
    if (moved <= SETTLED || last - bound <= STALLED * bound) break;
  }
  return { gain, bounds };
}
