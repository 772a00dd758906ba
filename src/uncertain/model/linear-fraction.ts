// Linear fractional forms D + C·Δ·(I − A·Δ)⁻¹·B with Δ = diag(scaled parameters), built from expressions.
// They are state-space systems with Δ for 1/s, so they are connected as those are.
import { attempt, InputError } from '../../base/errors.ts';
import type { Algebra } from '../../base/expression.ts';
import { limits } from '../../base/limits.ts';
import { dot, range } from '../../base/numbers.ts';
import { seededRandom } from '../../base/random.ts';
import type { LinearFractionJson } from '../../certify/checker/certificate.ts';
import { solve } from '../../linalg/lu.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { parallel, series } from '../../lti/interconnect.ts';
import {
  amplified,
  dual,
  projected,
  staticGain,
  withGains,
  type ContinuousSystem,
} from '../../lti/state-space.ts';
import type { NamedRange } from '../../sos/domain.ts';
import type { Point } from './formulas.ts';

export interface LinearFraction extends ContinuousSystem {
  /** The parameter of each entry of Δ. */
  readonly channels: readonly number[];
}

/** A direction that is new by less than this share of its length is rounding. */
const DEPENDENT = 1e-11;
/** A reduced form must give each entry to this share of the terms that it is a sum of. */
const FAITHFUL = 1e-9;
const TRIAL_POINTS = 3;

const constantForm = (D: Matrix): LinearFraction => ({ ...staticGain(D, null), channels: [] });

const connected = (
  connect: (...systems: ContinuousSystem[]) => ContinuousSystem,
  ...forms: LinearFraction[]
): LinearFraction => ({
  ...connect(...forms),
  channels: forms.flatMap(({ channels }) => channels),
});

/** The signals w = Δ·z for each input; `undefined` where the form is ill-posed. */
function loopAt({ A, B, channels }: LinearFraction, point: Point): Matrix | undefined {
  const [byA, byB] = [A, B].map((matrix) => matrix.map((value, i) => value * point[channels[i]]));
  return channels.length === 0 ? B : attempt(() => solve(byA.negated().shifted(1), byB));
}

export function formAt(form: LinearFraction, point: Point): Matrix | undefined {
  const w = loopAt(form, point);
  return w && form.D.plus(form.C.times(w));
}

/** Keeps what the inputs reach, with a basis for each parameter's own channels (D'Andrea and Khatri). */
function reached(form: LinearFraction): LinearFraction {
  const { A, B, channels } = form;
  const basis: { place: number; direction: number[] }[] = [];
  const take = (matrixAndSizes: readonly Matrix[], vector: readonly number[]): void => {
    const [image, sizes] = matrixAndSizes.map(
      (own, k) => own.times(Matrix.column(k ? vector.map(Math.abs) : vector)).data,
    );
    for (const place of new Set(channels.filter((_, k) => sizes[k] !== 0))) {
      let rest = channels.map((own, k) => (own === place ? image[k] : 0));
      const size = Math.hypot(...channels.map((own, k) => (own === place ? sizes[k] : 0)));
      const taken = basis.filter((one) => one.place === place);
      for (const { direction } of [...taken, ...taken]) {
        const along = dot(direction, rest);
        rest = rest.map((value, k) => value - along * direction[k]);
      }
      const length = Math.hypot(...rest);
      if (length > DEPENDENT * size)
        basis.push({ place, direction: rest.map((value) => value / length) });
    }
  };
  const [byA, byB] = [A, B].map((matrix) => [matrix, matrix.map(Math.abs)]);
  for (const column of Matrix.identity(B.columns).toRows()) take(byB, column);
  for (const { direction } of basis) take(byA, direction);
  if (basis.length === channels.length) return form;
  const V = Matrix.build(channels.length, basis.length, (i, j) => basis[j].direction[i]);
  return { ...projected(form, V.T, V), channels: basis.map(({ place }) => place) };
}

const transposed = (form: LinearFraction): LinearFraction => ({
  ...dual(form),
  channels: form.channels,
});

/** With fewer channels, where that changes nothing but rounding. */
function reduced(form: LinearFraction): LinearFraction {
  if (form.channels.length === 0) return form;
  const small = transposed(reached(transposed(reached(form))));
  const random = seededRandom(1);
  const isFaithful = range(TRIAL_POINTS).every(() => {
    const point = range(Math.max(...form.channels) + 1).map(() => random.uniform() - 0.5);
    const [w, other] = [loopAt(form, point), formAt(small, point)];
    if (!w || !other) return false;
    const miss = form.D.plus(form.C.times(w)).minus(other);
    const sizes = form.D.map(Math.abs).plus(form.C.map(Math.abs).times(w.map(Math.abs)));
    // An entry that is zero may take up rounding from its row.
    const floors = range(sizes.rows).map((i) => DEPENDENT * sizes.slice([i, i + 1]).maxAbs());
    return miss.data.every(
      (value, at) =>
        Math.abs(value) <= FAITHFUL * sizes.data[at] + floors[Math.floor(at / sizes.columns)],
    );
  });
  const least = isFaithful ? small : form;
  if (least.channels.length <= limits.fractionChannels) return least;
  throw new InputError(
    `The parameters enter the linear fractional form more than ${limits.fractionChannels} times, which is the limit: use fewer uncertain entries, or lower powers.`,
  );
}

function inverted({ A, B, C, D, channels }: LinearFraction): LinearFraction {
  const inverse = 1 / D.data[0];
  if (!Number.isFinite(inverse))
    throw new InputError(
      'An expression divides by zero in the middle of the ranges, where a linear fractional form needs its value.',
    );
  return {
    A: A.minus(B.times(C).scaled(inverse)),
    B: B.scaled(inverse),
    C: C.scaled(-inverse),
    D: Matrix.row([inverse]),
    Ts: null,
    channels,
  };
}

export const fractionAlgebra: Algebra<LinearFraction> = {
  constant: (value) => constantForm(Matrix.row([value])),
  plus: (a, b) => reduced(connected(parallel, a, b)),
  minus: (a, b) => reduced(connected(parallel, a, { ...b, ...amplified(b, -1) })),
  times: (a, b) => reduced(connected(series, a, b)),
  over: (a, b) => reduced(connected(series, a, inverted(b))),
};

export const parameterForms = (parameters: readonly NamedRange[]): LinearFraction[] =>
  parameters.map(({ low, high }, place) => {
    const [A, B, C, D] = [0, 1, (high - low) / 2, (low + high) / 2].map((value) =>
      Matrix.row([value]),
    );
    return { A, B, C, D, Ts: null, channels: [place] };
  });

/** One form for a matrix of scalar ones. */
export function matrixForm(entries: readonly (readonly LinearFraction[])[]): LinearFraction {
  const [rows, columns] = [entries.length, entries[0].length];
  const unit = (size: number, place: number): Matrix =>
    Matrix.build(size, 1, (k) => Number(k === place));
  const varying = entries.flatMap((row, i) =>
    row.flatMap((entry, j) =>
      entry.channels.length > 0
        ? [{ ...entry, ...withGains(unit(rows, i), entry, unit(columns, j).T) }]
        : [],
    ),
  );
  const fixed = constantForm(
    Matrix.build(rows, columns, (i, j) =>
      entries[i][j].channels.length > 0 ? 0 : entries[i][j].D.data[0],
    ),
  );
  // Reduced on the way too, so that the sum of many entries never grows far beyond the limit.
  const bounded = (form: LinearFraction): LinearFraction =>
    form.channels.length > 1.5 * limits.fractionChannels ? reduced(form) : form;
  return reduced(varying.reduce((all, one) => bounded(connected(parallel, all, one)), fixed));
}

export const formToJson = ({ channels, A, B, C, D }: LinearFraction): LinearFractionJson => ({
  channels: [...channels],
  ...{ A: A.toRows(), B: B.toRows(), C: C.toRows(), D: D.toRows() },
});
