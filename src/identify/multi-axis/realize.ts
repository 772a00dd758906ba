import { range } from '../../base/numbers.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { parallel } from '../../lti/interconnect.ts';
import { stateSpace, staticGain, type ContinuousSystem } from '../../lti/state-space.ts';
import { RIGID_REACH, type Found } from '../found.ts';
import { withRealPolesApart } from '../sections.ts';
import type { Modal } from './candidate.ts';
import {
  allPoles,
  integratorsOf,
  isSlow,
  paceOf,
  speedOf,
  type MatrixProblem,
  type Term,
} from './terms.ts';

/** Suspension modes lie below the flexible ones by at least this factor. */
const SUSPENSION_GAP = 2;

function termSystem(problem: MatrixProblem, term: Term, c: Matrix): ContinuousSystem {
  const { outputs, inputs, unit } = problem;
  const { denominator, b } = term;
  const [d0, d1] = denominator;
  const pace = paceOf(problem, term);
  const b1 = b.rows > 1 ? b.slice([1]) : Matrix.zeros(1, inputs);
  const c1 = b.rows > 1 ? c.slice(ALL, [1]) : Matrix.zeros(outputs, 1);
  // The states are b(x)·u / denominator, and x times that, scaled by the pace.
  const [A, B, C] =
    denominator.length === 1
      ? [Matrix.from([[0 - d0]]), b, c]
      : [
          Matrix.from([
            [0, pace],
            [0 - d0 / pace, 0 - d1],
          ]),
          Matrix.stacked(
            b1,
            b
              .slice([0, 1])
              .plus(b1, -d1)
              .scaled(1 / pace),
          ),
          Matrix.beside(c.slice(ALL, [0, 1]), c1.scaled(pace)),
        ];
  const share = Math.sqrt(C.norm() / (unit * B.norm())) || 1;
  return stateSpace(
    A.scaled(unit),
    B.scaled(unit * share),
    C.scaled(1 / share),
    Matrix.zeros(outputs, inputs),
    null,
  );
}

/** The model without its delay, or those terms of it that are given. A has a block per term, the slowest first. */
export function realize(
  problem: MatrixProblem,
  { terms, c, rollOff }: Modal,
  chosen = terms,
): ContinuousSystem {
  const { outputs, inputs, unit } = problem;
  let at = 0;
  const parts = terms
    .map((term) => ({
      term,
      system: termSystem(problem, term, c.slice(ALL, [at, (at += term.b.rows)])),
    }))
    .filter(({ term }) => chosen.includes(term))
    .sort((a, b) => speedOf(a.term, unit) - speedOf(b.term, unit));
  const D = rollOff === 0 ? c.slice(ALL, [at]) : Matrix.zeros(outputs, inputs);
  return parallel(staticGain(D, null), ...parts.map(({ system }) => system));
}

/** The terms with integrators, the slow real poles beside them, and a suspension for each axis left. */
export function rigidTerms(problem: MatrixProblem, all: readonly Term[]): Term[] {
  const { outputs, inputs, unit } = problem;
  const free = all.filter((term) => integratorsOf(term) > 0);
  const others = all
    .filter((term) => integratorsOf(term) === 0)
    .sort((a, b) => speedOf(a, unit) - speedOf(b, unit));
  const speeds = free.filter(({ denominator }) => denominator.length === 1).length;
  const friction = others
    .filter((term) => term.denominator.length === 1 && isSlow(problem, term, RIGID_REACH))
    .slice(0, speeds);
  const rest = others.filter((term) => !friction.includes(term));
  const slow = rest
    .slice(0, Math.min(outputs, inputs) - free.length)
    .filter((term) => isSlow(problem, term, term.denominator.length > 1 ? RIGID_REACH : 1));
  const count = range(slow.length + 1).findLast(
    (n) =>
      n === 0 ||
      n === rest.length ||
      speedOf(rest[n], unit) > SUSPENSION_GAP * speedOf(rest[n - 1], unit),
  );
  return [...free, ...friction, ...slow.slice(0, count)];
}

/** The gain is that of the rigid terms' asymptote: of 1/s², or of 1/s for an output that is a speed. */
export function rigidBodyOf(problem: MatrixProblem, model: Modal): Found['rigid'] {
  const terms = rigidTerms(problem, model.terms);
  if (terms.length === 0) return null;
  const { A, B, C } = realize(problem, model, terms);
  const above = Math.max(...terms.map((term) => paceOf(problem, term))) * problem.unit;
  const [first, second] = [C.times(B).toRows(), C.times(A, B).toRows()];
  const rows = first.map((row, i) =>
    2 * above * Math.hypot(...row) > Math.hypot(...second[i]) ? row : second[i],
  );
  return { gain: Matrix.from(rows), poles: withRealPolesApart(allPoles(terms, problem.unit)) };
}
