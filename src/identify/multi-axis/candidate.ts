import { median, range, sum } from '../../base/numbers.ts';
import { Matrix } from '../../linalg/matrix.ts';
import {
  accumulate,
  delayedIntegrators,
  highest,
  product,
  squaredNorm,
  weighted,
  type Spectrum,
} from '../lines.ts';
import { doubtAbout, type Problem } from '../problem.ts';
import { asRows } from '../regression.ts';
import { fractionsOver } from '../sections.ts';
import {
  addColumns,
  columnFrom,
  innerProducts,
  solved,
  type Column,
  type Solved,
} from './equations.ts';
import { allPoles, multiplesOf, statesOf, type MatrixProblem, type Structure } from './terms.ts';

/** A roll-off of 2 is asked of one more line, at infinity, which weighs this many of the top ones. */
const WEIGHT_AT_INFINITY = 300;
const TOP_LINES = 9;

/** A structure with its outputs' coefficients. */
export interface Modal extends Structure {
  /** A row per output: the terms' c in turn, then any D. */
  readonly c: Matrix;
}

/** The best outputs for a structure, and how well they do. */
export interface Candidate extends Modal {
  readonly byOutput: readonly Solved[];
  /** For each entry, weighted and without the delay; the line at infinity comes last. */
  readonly residuals: readonly Spectrum[];
  readonly responses: readonly Spectrum[];
  readonly misfit: number;
  /** The misfit, raised by the doubts about the poles. */
  readonly cost: number;
}

/** The terms' partial fractions, then a constant. */
function functionsAt({ terms }: Structure, omega: Float64Array, unit: number): Spectrum[] {
  const fractions = terms.flatMap(({ denominator }) => fractionsOver(denominator, omega, unit));
  return [...fractions, delayedIntegrators(omega, 0)];
}

function extended(values: Float64Array, ...last: number[]): Float64Array {
  const result = new Float64Array(values.length + last.length);
  result.set(values);
  result.set(last, values.length);
  return result;
}

/** The same at the problem's lines, each followed by the limit of x times it. */
export function functionsOf({ entries, unit }: MatrixProblem, structure: Structure): Spectrum[] {
  const limits = structure.terms.flatMap(({ denominator }) =>
    denominator.length > 1 ? [0, 1] : [1],
  );
  return functionsAt(structure, entries[0].omega, unit).map((values, i) =>
    extended(values, limits.at(i) ?? 0, 0),
  );
}

export function weightsOf(entry: Problem, unit: number, rollOff: number): Float64Array {
  const top = (median(entry.weights.subarray(-TOP_LINES)) * unit) / highest(entry);
  return extended(entry.weights, rollOff > 1 ? WEIGHT_AT_INFINITY * top : 0);
}

/** The number of coefficients of each output. */
const widthOf = ({ terms, rollOff }: Structure, inputs: number): number =>
  sum(terms.map(({ b }) => b.rows)) + (rollOff === 0 ? inputs : 0);

/** What each of an output's coefficients contributes to its entry for one input. */
export function outputColumns({ terms, rollOff }: Structure, input: number): Column[] {
  const columns: Column[] = [];
  let first = 0;
  for (const { denominator, b } of terms) {
    for (const numerator of multiplesOf(
      range(b.rows).map((power) => b.get(power, input)),
      denominator,
    )) {
      columns.push(columnFrom(columns.length, first, numerator));
    }
    first += denominator.length;
  }
  return rollOff === 0 ? [...columns, columnFrom(columns.length + input, first, [1])] : columns;
}

/** For each entry, the factor of every partial fraction and of the constant. */
export function numeratorsOf(model: Modal, inputs: number): Float64Array[] {
  const byInput = range(inputs).map((input) => outputColumns(model, input));
  return range(model.c.rows).flatMap((output) =>
    byInput.map((columns) => {
      const numerators = new Float64Array(statesOf(model.terms) + 1);
      for (const { at, functions, factors } of columns) {
        functions.forEach(
          (index, i) => (numerators[index] += factors[i] * model.c.get(output, at)),
        );
      }
      return numerators;
    }),
  );
}

function combinations(
  functions: readonly Spectrum[],
  factors: readonly Float64Array[],
): Spectrum[] {
  const { data, columns } = asRows(factors).times(asRows(functions));
  return factors.map((_, i) => data.subarray(i * columns, (i + 1) * columns));
}

/** The response of each entry. */
export function responsesOf(
  { inputs, unit }: MatrixProblem,
  model: Modal,
  omega: Float64Array,
): Spectrum[] {
  const lag = delayedIntegrators(omega, model.delay);
  return combinations(functionsAt(model, omega, unit), numeratorsOf(model, inputs)).map((values) =>
    product(values, lag),
  );
}

export function fitOutputs(
  problem: MatrixProblem,
  { terms, rollOff, delay }: Structure,
): Candidate {
  const { outputs, inputs, entries, unit } = problem;
  const structure = { terms, rollOff, delay };
  const functions = functionsOf(problem, structure);
  const advance = delayedIntegrators(entries[0].omega, -delay);
  const targets = entries.map(({ target }) => extended(product(target, advance), 0, 0));
  const weights = entries.map((entry) => weightsOf(entry, unit, rollOff));
  const width = widthOf(structure, inputs);
  const productsOf = innerProducts(functions, 1, targets[0].length);
  const byInput = range(inputs).map((input) => [
    ...outputColumns(structure, input),
    columnFrom(width, functions.length, [1]),
  ]);
  const byOutput = range(outputs).map((output) => {
    const normal = Matrix.zeros(width + 1);
    byInput.forEach((columns, input) => {
      const at = output * inputs + input;
      addColumns(normal, productsOf(weights[at], [targets[at]]), columns);
    });
    return solved(normal);
  });
  const model = {
    ...structure,
    c: Matrix.beside(...byOutput.map(({ coefficients }) => coefficients)).T,
  };
  const responses = combinations(functions, numeratorsOf(model, inputs)).map((values, at) =>
    weighted(values, weights[at]),
  );
  const residuals = targets.map((target, at) => accumulate(target, -1, responses[at]));
  const misfit = sum(residuals.map(squaredNorm));
  const doubt = sum(
    allPoles(terms, unit).map((section) => doubtAbout(entries[0], section).value ** 2),
  );
  return {
    ...model,
    byOutput,
    residuals,
    responses,
    misfit,
    cost: misfit * (1 + doubt / advance.length),
  };
}
