// The signals of a loop at one complex frequency, for all controllers of a box at once.
import { range } from '../../base/numbers.ts';
import {
  combined,
  lengthAt,
  ONE,
  productOf,
  reciprocalOf,
  sumOf,
  whole,
  ZERO,
  type Form,
  type Fraction,
} from './forms.ts';

type Gain = readonly (readonly Fraction[])[];

export interface Signals {
  readonly z: Form[];
  /** w is α times the probe's direction. */
  readonly alpha: Form;
  /** det(I − K·P₂₂) times the denominators of K. */
  readonly determinant: () => Form;
}

/** u = K·y + C·x, where 0 = B·y + a·x. That state is kept, since a vanishes at the controller's poles. */
interface Law {
  readonly K: Gain;
  readonly state?: { readonly C: Form[]; readonly B: Form[]; readonly a: Form };
}

export type Closing = (law: Law) => Signals;

const negated = (form: Form): Form => sumOf(ZERO, form, -1);

/** Scales a row to 1 in a column, and clears that column of the other rows given. */
function eliminate(rows: Form[][], pivot: number, column: number, others: readonly number[]): void {
  const inverse = reciprocalOf(rows[pivot][column]);
  const line = rows[pivot].map((entry) => productOf(entry, inverse));
  rows[pivot] = line;
  for (const i of others) {
    const factor = rows[i][column];
    rows[i] = rows[i].map((entry, j) => sumOf(entry, productOf(factor, line[j]), -1));
  }
}

/** Takes from `open` the place whose entries are largest. */
function takeLargest(open: number[], entries: (place: number) => Form[]): number {
  return open.sort((a, b) => lengthAt(entries(b), 0) - lengthAt(entries(a), 0)).splice(0, 1)[0];
}

/** From [D, C; B, A]: the Schur complement of A − sI, for all states but one. */
export function lawOf(matrix: Gain, states: number, s: Form): Law {
  if (states === 0) return { K: matrix };
  const [m, p] = [matrix.length - states, matrix[0].length - states];
  const rows = matrix.map((row, i) =>
    row.map(({ above, below }, j) => {
      const entry = below === ONE ? above : productOf(above, reciprocalOf(below));
      return i >= m && i - m === j - p ? sumOf(entry, s, -1) : entry;
    }),
  );
  const [open, unknown] = [m, p].map((first) => range(states).map((k) => first + k));
  while (open.length > 1) {
    // The largest pivots go first, so that a pole near s is left for last.
    const column = takeLargest(unknown, (j) => open.map((i) => rows[i][j]));
    const pivot = takeLargest(open, (i) => [rows[i][column]]);
    eliminate(rows, pivot, column, [...range(m), ...open]);
  }
  const [outputs, left, [last]] = [rows.slice(0, m), rows[open[0]], unknown];
  return {
    K: outputs.map((row) => row.slice(0, p).map(whole)),
    state: { C: outputs.map((row) => row[last]), B: left.slice(0, p), a: left[last] },
  };
}

interface Cleared {
  readonly numerators: Form[];
  readonly denominator: Form;
}

/** A row of K over its common denominator. */
function cleared(row: readonly Fraction[]): Cleared {
  const without = (skipped: number): Form =>
    row.reduce((all, { below }, k) => (k === skipped ? all : productOf(all, below)), ONE);
  return {
    numerators: row.map(({ above }, k) => productOf(above, without(k))),
    denominator: without(-1),
  };
}

/** The law is m equations in (u; α; x), and one for x. The last is solved without division, so that it holds at a pole too. */
function closingOfMany(toErrors: Form[][], toMeasurements: Form[][]): Closing {
  const columns = toMeasurements[0].map((_, j) => toMeasurements.map((line) => line[j]));
  return ({ K, state }) => {
    const m = K.length;
    const equations = K.map(cleared).map(({ numerators, denominator }, i) => [
      ...columns.map((column, j) =>
        sumOf(i === j ? denominator : ZERO, combined(numerators, column), -1),
      ),
      ...(state ? [negated(state.C[i])] : []),
    ]);
    // Equation i is solved for unknown i, and α has none.
    if (state) equations.push([], [...columns.map((column) => combined(state.B, column)), state.a]);
    const [open, kept] = [range(m), state ? [m + 1] : []];
    const [solved, pivots] = [[] as number[], [] as Form[]];
    while (open.length + kept.length > 1) {
      const pivot = takeLargest(open, (i) => [equations[i][i]]);
      pivots.push(equations[pivot][pivot]);
      eliminate(equations, pivot, pivot, [...open, ...kept]);
      solved.unshift(pivot);
    }
    const [last] = [...open, ...kept];
    const [unknowns, alpha] = [equations[last].map(() => ZERO), equations[last][last]];
    [unknowns[last], unknowns[m]] = [negated(equations[last][m]), alpha];
    for (const i of solved) unknowns[i] = negated(combined(equations[i], unknowns));
    return {
      z: toErrors.map((row) => combined(row, unknowns)),
      alpha,
      determinant: () => pivots.reduce(productOf, alpha),
    };
  };
}

function onlyRow({ K: [row], state }: Law): Cleared {
  if (!state) return cleared(row);
  const { C, B, a } = state;
  return {
    numerators: row.map(({ above }, j) => sumOf(productOf(a, above), productOf(C[0], B[j]), -1)),
    denominator: a,
  };
}

/** With one control, z and α are linear in K's numerators and denominator. Collected first, large terms cancel. */
function closingOfOne(toErrors: Form[][], toMeasurements: Form[][]): Closing {
  const toAlpha = [...toMeasurements.map(([P22]) => negated(P22)), ONE];
  const toZ = toErrors.map(([P12, P11]) => [
    ...toMeasurements.map(([P22, P21]) => sumOf(productOf(P12, P21), productOf(P11, P22), -1)),
    P11,
  ]);
  return (law) => {
    const { numerators: terms, denominator } = onlyRow(law);
    terms.push(denominator);
    const alpha = combined(toAlpha, terms);
    return { z: toZ.map((weights) => combined(weights, terms)), alpha, determinant: () => alpha };
  };
}

/** The rows lead from (u; α) to z and to y. */
export const closingOf = (toErrors: Form[][], toMeasurements: Form[][]): Closing =>
  (toErrors[0].length === 2 ? closingOfOne : closingOfMany)(toErrors, toMeasurements);
