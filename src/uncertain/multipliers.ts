// What the relaxations for rational dependence share: a denominator's sign, and the full-block S-procedure
// with a multiplier that is positive on the set by squares (thesis 6.5.2).
import { range, sum } from '../base/numbers.ts';
import type { Multiplied, Signed } from '../certify/checker/certificate.ts';
import { Matrix } from '../linalg/matrix.ts';
import type { Domain } from '../sos/domain.ts';
import { triangle } from '../sos/gram.ts';
import { Polynomial } from '../sos/polynomial.ts';
import { squaresOf, squaresToJson, type SosProgram, type SosSolution } from '../sos/program.ts';
import type { Condition } from '../sos/size.ts';
import type { Point } from './model/formulas.ts';

/** The evidence that the denominator has everywhere the sign that it has at `inside`. */
export function signOf(denominator: Polynomial, domain: Domain, inside: Point): Signed {
  const sign = denominator.at(inside).data[0] < 0 ? -1 : 1;
  const { degree } = denominator;
  const squares =
    degree === 0
      ? { squares: [], multipliers: [] }
      : squaresOf(denominator.scaled(sign), domain, 2 * Math.ceil(degree / 2) + 2);
  return { sign, positive: squaresToJson(squares, domain.variables) };
}

/** For each of `sizes`, the matrix that picks that part from a vector of all. */
export function selectors(sizes: readonly number[]): Matrix[] {
  const all = Matrix.identity(sum(sizes));
  return sizes.map((size, k) => all.slice([sum(sizes.slice(0, k)), sum(sizes.slice(0, k)) + size]));
}

/** Sᵀ·F·S. */
export const congruence = (F: Polynomial, S: Polynomial | Matrix): Polynomial =>
  Polynomial.of(S).T.times(F.times(S));

/** w = Δ·z, with w and z as maps from a vector of all signals. */
export interface DeltaLoop {
  readonly w: Matrix;
  readonly z: Matrix;
  readonly channels: readonly number[];
}

/** How a program keeps its matrices above zero: by a fixed margin, or by an unknown one that it maximizes. */
export interface Strictness {
  readonly margin: number;
  readonly slack?: Polynomial;
}

export const lessSlack = (F: Polynomial, { slack }: Strictness, unit = 1): Polynomial =>
  slack ? F.minus(slack.times(Polynomial.identity(F.rows).scaled(unit))) : F;

/** Requires H ≻ 0 on all signals with w = Δ·z. The function returned gives the evidence from a solution. */
export function requireOnDelta(
  program: SosProgram,
  H: Polynomial,
  { w, z, channels }: DeltaLoop,
  {
    domain,
    degree,
    ...strictness
  }: Strictness & { readonly domain: Domain; readonly degree: number },
): (solution: SosSolution) => Multiplied {
  const { length } = channels;
  const P = program.symmetric(2 * length);
  const delta = new Polynomial(length, length).plus(
    ...channels.map((place, k) =>
      Polynomial.variable(place).times(Matrix.diagonal(range(length).map((i) => Number(i === k)))),
    ),
  );
  const { margin } = strictness;
  const graph = Polynomial.blocks([[delta], [Matrix.identity(length)]]);
  const alongDelta = program.require(lessSlack(congruence(P, graph), strictness), {
    domain,
    degree,
    margin,
  });
  const rest = program.require(
    lessSlack(H.minus(congruence(P, Matrix.stacked(w, z))), strictness),
    { domain, margin },
  );
  return ({ valueOf, evidence }) => ({
    multiplier: valueOf(P).at([]).toRows(),
    alongDelta: squaresToJson(evidence(alongDelta), domain.variables),
    rest: squaresToJson(evidence(rest), domain.variables),
  });
}

/** The conditions and the free unknowns that `requireOnDelta` adds. */
export const deltaCost = (
  signals: number,
  channels: number,
  degree: number,
): { conditions: Condition[]; free: number } => ({
  conditions: [
    { size: channels, degree },
    { size: signals, degree: 0 },
  ],
  free: triangle(2 * channels),
});
