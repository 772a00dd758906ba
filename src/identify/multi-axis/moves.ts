// The changes of structure that the search tries. They need only be near a good model: fitting follows.
import { largest, range, sum } from '../../base/numbers.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { svd } from '../../linalg/svd.ts';
import { RIGID_REACH } from '../found.ts';
import { highest, lowest } from '../lines.ts';
import { realPole, withRealPolesApart } from '../sections.ts';
import { numeratorsOf, type Candidate } from './candidate.ts';
import { partsInResiduals, type Part } from './low-rank.ts';
import { missingModes } from './shared-poles.ts';
import {
  denominatorOf,
  hasRealShape,
  integratorsOf,
  isSlow,
  normalized,
  polesOf,
  speedOf,
  type MatrixProblem,
  type Structure,
  type Term,
} from './terms.ts';

/** An integrator that is set free starts at this share of the lowest line. */
const FREED_INTEGRATOR = 0.1;
/** Poles up to this multiple of the lowest line may be integrators in disguise. */
const NEAR_BOTTOM = 2;
/** Pairs with more damping than this may stand in for a real pole. */
const BROAD = 0.2;
const BUMPS = 3;
/** Where a mode beyond the band starts, as a multiple of the highest line. */
const BEYOND = { omega: 1.4, damping: 0.3 };

export const withTerms = (from: Structure, terms: readonly Term[]): Structure => ({
  terms,
  rollOff: from.rollOff,
  delay: from.delay,
});

/** For each term, the real row that comes closest to its b. */
function realShapes({ outputs, inputs }: MatrixProblem, from: Candidate): Matrix[] {
  const numerators = numeratorsOf(from, inputs);
  let first = 0;
  return from.terms.map(({ denominator, b }) => {
    const constant = Matrix.build(outputs, inputs, (i, j) => numerators[i * inputs + j][first]);
    first += denominator.length;
    return b.rows > 1 ? svd(constant).V.slice(ALL, [0, 1]).T : b;
  });
}

/** Real shapes for the rigid body or for all modes, as with light damping and no filter; or for none. */
export function otherShapes(problem: MatrixProblem, from: Candidate): Structure[] {
  const shapes = realShapes(problem, from);
  const real = (isChosen: (term: Term) => boolean): Term[] =>
    from.terms.map((term, t) =>
      isChosen(term) && term.b.rows > 1 ? { ...term, b: shapes[t] } : term,
    );
  const free = from.terms.map((term) =>
    hasRealShape(term) ? { ...term, b: Matrix.stacked(term.b, term.b.scaled(0)) } : term,
  );
  const changes = (terms: Term[]): number =>
    terms.filter((term, t) => term !== from.terms[t]).length;
  const options = [
    real(() => true),
    real((term) => isSlow(problem, term, NEAR_BOTTOM) || integratorsOf(term) > 0),
    free,
  ];
  return options
    .filter((terms, i) => changes(terms) > 0 && (i !== 1 || changes(terms) < changes(options[0])))
    .map((terms) => withTerms(from, terms));
}

/** Friction for every integrator at once, or a suspension for every mass. Pinning undoes the needless. */
export function freedIntegrators(problem: MatrixProblem, from: Structure): Structure[] {
  const slow = (FREED_INTEGRATOR * lowest(problem.entries[0])) / problem.unit;
  const freed = (
    isChosen: (term: Term) => boolean,
    change: (denominator: readonly number[]) => number[],
  ): Structure[] =>
    from.terms.some(isChosen)
      ? [
          withTerms(
            from,
            from.terms.map((term) =>
              isChosen(term) ? { ...term, denominator: change(term.denominator) } : term,
            ),
          ),
        ]
      : [];
  return [
    ...freed(
      (term) => speedOf(term, 1) === 0,
      (denominator) => denominator.with(-1, slow),
    ),
    ...freed(
      (term) => integratorsOf(term) > 0 && term.denominator.length > 1,
      ([, friction]) => [(3 * slow) ** 2, friction || slow],
    ),
  ];
}

/** Each structure with a slow pole, or both of a pair, moved to the origin. */
export const pinnedPoles = (problem: MatrixProblem, from: Structure): Structure[] =>
  from.terms.flatMap((term, t) => {
    if (!isSlow(problem, term, NEAR_BOTTOM)) return [];
    return range(term.denominator.length - integratorsOf(term)).map((kept) => {
      const denominator = term.denominator.map((value, power) =>
        power < term.denominator.length - kept ? 0 : value,
      );
      return withTerms(from, from.terms.with(t, { ...term, denominator }));
    });
  });

/** The slow real poles, each joined with the integrator most like it to a mass with friction. */
export function joinedFriction(problem: MatrixProblem, from: Structure): Structure[] {
  const singles = from.terms.filter(({ denominator }) => denominator.length === 1);
  const lags = singles.filter(
    (term) => integratorsOf(term) === 0 && isSlow(problem, term, RIGID_REACH),
  );
  let terms = from.terms;
  for (const lag of lags) {
    const integrators = terms.filter((term) => singles.includes(term) && integratorsOf(term) > 0);
    if (integrators.length === 0) break;
    const likeness = integrators.map(({ b }) => Math.abs(b.times(lag.b.T).get(0, 0)));
    const partner = integrators[likeness.indexOf(largest(likeness))];
    const joined = {
      denominator: [0, lag.denominator[0]],
      b: Matrix.stacked(lag.b, lag.b.scaled(0)),
    };
    terms = [joined, ...terms.filter((term) => term !== lag && term !== partner)];
  }
  return terms === from.terms ? [] : [withTerms(from, terms)];
}

/** Each structure with one pole for a pair that is broad, or outside the band. */
export function halvedPairs(problem: MatrixProblem, from: Candidate): Structure[] {
  const shapes = realShapes(problem, from);
  return from.terms.flatMap((term, t) => {
    const poles = polesOf(term, problem.unit);
    const isSharp = poles.some(
      ({ omega, damping }) => Math.abs(damping ?? 1) < BROAD && omega < highest(problem.entries[0]),
    );
    if (term.denominator.length < 2 || isSharp) return [];
    const singles = withRealPolesApart(poles).map(({ omega }) => omega / problem.unit);
    return [...singles, ...(integratorsOf(term) > 0 ? [0] : [])].map((pole) =>
      withTerms(
        from,
        from.terms.with(t, normalized(problem, { denominator: [pole], b: shapes[t] })),
      ),
    );
  });
}

/**
 * Terms that may be missing: the strongest at the residuals' bumps and at the poles so far, which can
 * be repeated, and broad ones, whose strength cannot be judged before the others have made room.
 */
export function furtherTerms(problem: MatrixProblem, from: Candidate, shortlist: number): Term[] {
  const { entries, unit } = problem;
  const [low, high] = [lowest(entries[0]), highest(entries[0])];
  const best = (denominator: readonly number[]): Part =>
    partsInResiduals(problem, denominator, from.residuals)[0];
  const known = withRealPolesApart(from.terms.flatMap((term) => polesOf(term, unit)));
  const sharp = [...missingModes(problem, from.residuals, from.delay, BUMPS), ...known]
    .map((section) => best(denominatorOf(section, unit)))
    .sort((a, b) => b.strength - a.strength);
  const broad = [
    { ...BEYOND, omega: BEYOND.omega * high },
    realPole(high),
    realPole(unit),
    realPole(low),
  ];
  const rigid = new Set(
    from.terms
      .filter((term) => integratorsOf(term) > 0)
      .map(({ denominator }) => denominator.length),
  );
  const motions = sum(from.terms.map((term) => Math.sign(integratorsOf(term))));
  const others = [
    ...broad.map((section) => denominatorOf(section, unit)),
    ...(motions < Math.min(problem.outputs, problem.inputs)
      ? [...rigid].map((order) => range(order).map(() => 0))
      : []),
  ];
  return [...sharp.slice(0, shortlist), ...others.map(best)].map(({ term }) => term);
}
