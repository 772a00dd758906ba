import { range, sum } from '../../base/numbers.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { descend, stepFactor, type Effort, type Linearized } from '../descend.ts';
import { highest, product, type Spectrum } from '../lines.ts';
import { doubtAbout } from '../problem.ts';
import {
  fitOutputs,
  functionsOf,
  numeratorsOf,
  outputColumns,
  weightsOf,
  type Candidate,
} from './candidate.ts';
import { addColumns, columnFrom, innerProducts, solveNormal, type Column } from './equations.ts';
import {
  multiplesOf,
  normalized,
  paceOf,
  polesOf,
  timesX,
  type MatrixProblem,
  type Structure,
  type Term,
} from './terms.ts';

/** Eliminating the outputs leaves rounding of this share, where it should leave nothing. */
const CANCELLATION = 1e-11;

/**
 * The unknowns are, for each term, the logarithms of its denominator's coefficients and then its b,
 * row by row; last comes the delay's phase at the highest line. Those of integrators have no effect.
 */
const unknownsIn = ({ denominator, b }: Term): number => denominator.length + b.data.length;

/** The partial fractions over each denominator once more, from which the derivatives by it are made. */
function squaredFractions({ terms }: Structure, functions: readonly Spectrum[]): Spectrum[] {
  let first = 0;
  return terms.flatMap(({ denominator }) => {
    const own = functions.slice(first, (first += denominator.length));
    return own.map((fraction) => product(fraction, own[0]).fill(0, -2));
  });
}

/** The derivatives of one entry by the terms' unknowns, which are numbered from `start`. */
function termColumns(
  { terms, c }: Candidate,
  paces: readonly number[],
  numerators: Float64Array,
  [output, input]: readonly number[],
  start: number,
): Column[] {
  const columns: Column[] = [];
  let [at, first, own] = [start, 0, 0];
  terms.forEach(({ denominator, b }, t) => {
    const order = denominator.length;
    const numerator = Array.from(numerators.subarray(first, first + order));
    const left = range(b.rows).map((power) => c.get(output, own + power));
    const squared = range(order).map((power) => numerators.length + first + power);
    // The product c·b has an x² part, which the denominator folds into the numerator.
    const folded = b.rows > 1 ? left[1] * b.get(1, input) : 0;
    const derivatives = [
      { functions: [...squared, first], factors: [...numerator, folded] },
      {
        functions: [...squared, first, first + 1],
        factors: [...timesX(numerator, denominator), numerator[1], folded],
      },
    ];
    denominator.forEach((value, power) => {
      const { functions, factors } = derivatives[power];
      if (value !== 0)
        columns.push({
          at: at + power,
          functions,
          factors: factors.map((factor) => -value * factor),
        });
    });
    multiplesOf(left, denominator).forEach((factors, power) => {
      const scaled = factors.map((factor) => factor / paces[t] ** power);
      columns.push(columnFrom(at + order + power * b.columns + input, first, scaled));
    });
    [at, first, own] = [at + unknownsIn(terms[t]), first + order, own + b.rows];
  });
  return columns;
}

/** The inner products of the derivatives and, last, the residual, with the outputs eliminated. */
function reducedProducts(
  problem: MatrixProblem,
  candidate: Candidate,
  paces: number[],
  movesDelay: boolean,
): Matrix {
  const { outputs, inputs, entries, unit } = problem;
  const functions = functionsOf(problem, candidate);
  const shared = [...functions, ...squaredFractions(candidate, functions)];
  const productsOf = innerProducts(shared, 2, functions[0].length);
  const lag = new Float64Array(functions[0].length);
  if (movesDelay)
    entries[0].omega.forEach((omega, k) => (lag[2 * k + 1] = -omega / highest(entries[0])));
  const numerators = numeratorsOf(candidate, inputs);
  const [width, count] = [candidate.c.columns, sum(candidate.terms.map(unknownsIn)) + 2];
  const own = range(2).map((i) => columnFrom(width + count - 2 + i, shared.length + i, [1]));
  const byInput = range(inputs).map((input) => outputColumns(candidate, input));

  const normal = Matrix.zeros(width + count);
  const eliminated = range(outputs).map((output) => {
    normal.data.fill(0, 0, width * normal.columns);
    byInput.forEach((columns, input) => {
      const at = output * inputs + input;
      const products = productsOf(weightsOf(entries[at], unit, candidate.rollOff), [
        product(candidate.responses[at], lag),
        candidate.residuals[at],
      ]);
      addColumns(normal, products, [
        ...columns,
        ...termColumns(candidate, paces, numerators[at], [output, input], width),
        ...own,
      ]);
    });
    const cross = normal.slice([0, width], [width]);
    return { cross, solution: solveNormal(candidate.byOutput[output].gram, cross) };
  });
  const whole = normal.slice([width], [width]);
  const crosses = Matrix.stacked(...eliminated.map(({ cross }) => cross));
  const reduced = whole.minus(
    crosses.T.times(Matrix.stacked(...eliminated.map(({ solution }) => solution))),
  );
  for (let i = 0; i < count; i++)
    reduced.set(i, i, reduced.get(i, i) + CANCELLATION * whole.get(i, i));
  return reduced;
}

function moved(
  problem: MatrixProblem,
  from: Structure,
  paces: number[],
  step: Float64Array,
): Structure {
  let at = 0;
  const terms = from.terms.map(({ denominator, b }, t) =>
    normalized(problem, {
      denominator: denominator.map((value) => value * stepFactor(step[at++])),
      b: b.map((value, power) => value + step[at++] / paces[t] ** power),
    }),
  );
  return {
    ...from,
    terms,
    delay: Math.max(0, from.delay + step[at] / highest(problem.entries[0])),
  };
}

function linearized(
  problem: MatrixProblem,
  candidate: Candidate,
): Linearized<Candidate> | undefined {
  const { entries, unit } = problem;
  const { terms, misfit, cost, delay } = candidate;
  if (misfit === 0) return undefined;
  const paces = terms.map((term) => paceOf(problem, term));
  const products = reducedProducts(problem, candidate, paces, !problem.isDelayGiven && delay > 0);
  const n = products.rows - 1;
  const [curvature, descent] = [products.slice([0, n], [0, n]), products.slice([0, n], [n])];
  const variance = misfit ** 2 / (cost * entries[0].target.length);
  let at = 0;
  for (const term of terms) {
    const { value, slope } = polesOf(term, unit)
      .map((pole) => doubtAbout(entries[0], pole))
      .at(0) ?? { value: 0, slope: 0 };
    // The damping is d₁ / 2√d₀.
    const slopes = slope === 0 ? [] : [-slope / 2, slope];
    slopes.forEach((one, i) => {
      descent.set(at + i, 0, descent.get(at + i, 0) - variance * one * value);
      slopes.forEach((other, j) =>
        curvature.set(at + i, at + j, curvature.get(at + i, at + j) + variance * one * other),
      );
    });
    at += unknownsIn(term);
  }
  return {
    curvature,
    descent,
    variance: variance / entries.length,
    after: (step) => fitOutputs(problem, moved(problem, candidate, paces, step)),
  };
}

/**
 * Lowers the cost over the poles, the inputs' shapes and the delay, with the outputs' shapes solved
 * anew at each step (variable projection). The order stays, and so does a delay of zero.
 */
export const refine = (
  problem: MatrixProblem,
  start: Candidate,
  effort: Effort,
  shouldStop: () => boolean,
): Candidate =>
  descend(start, effort, (current) => (shouldStop() ? undefined : linearized(problem, current)));
