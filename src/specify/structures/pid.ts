// K = (kp + ki/s + kd·s/(1 + s/ω_d)) · low-pass · notches on each axis, as a controller of (e; ∫e).
// Every parameter is tuned as its logarithm, which keeps the signs right and the poles stable. A chain
// can be the same controller; this response is written out because the app's sliders wait for it.
import { range } from '../../base/numbers.ts';
import { add, complex, divide, multiply, scale, type Complex } from '../../linalg/complex.ts';
import { ComplexMatrix } from '../../linalg/complex-matrix.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { diagonalOf, series } from '../../lti/interconnect.ts';
import { channels, type ContinuousSystem } from '../../lti/state-space.ts';
import { BROAD_DAMPING, LOW_PASS_DAMPING, SHARP_DAMPING } from '../chain/sections.ts';
import { filterBand, GAIN_RANGE, type FilterLimits } from './filter-limits.ts';
import { recordRecipe } from './recipe.ts';
import {
  withinBounds,
  type Candidate,
  type Structure,
  type StructureResponse,
} from './structure.ts';

/** The factor s²/ω² + 2ζ·s/ω + 1. */
export interface Quadratic {
  readonly frequency: number;
  readonly damping: number;
}

export interface Notch {
  readonly zero: Quadratic;
  readonly pole: Quadratic;
}

/** One axis's controller, in the problem's units. The three gains share their sign. */
export interface Pid {
  readonly kp: number;
  readonly ki: number;
  readonly kd: number;
  /** ω_d, where the low-pass alone does not give the roll-off. */
  readonly derivativeFilter: number | null;
  readonly lowPass: Quadratic;
  readonly notches: readonly Notch[];
}

export interface PidStructure extends Structure {
  read(parameters: readonly number[]): Pid[];
}

const GAINS = [1 / GAIN_RANGE, GAIN_RANGE];

const quadraticsOf = ({ lowPass, notches }: Pid): Quadratic[] => [
  lowPass,
  ...notches.flatMap(({ zero, pole }) => [zero, pole]),
];

/** The sizes of an axis's parameters, in the order in which they are tuned and named. */
export const flattened = (pid: Pid): number[] => [
  ...[pid.kp, pid.ki, pid.kd].map(Math.abs),
  ...(pid.derivativeFilter === null ? [] : [pid.derivativeFilter]),
  ...quadraticsOf(pid).flatMap(({ frequency, damping }) => [frequency, damping]),
];

function ranges(pid: Pid, limits: FilterLimits): (readonly number[])[] {
  const band = filterBand(limits);
  return [
    ...[GAINS, GAINS, GAINS],
    ...(pid.derivativeFilter === null ? [] : [band]),
    ...[band, LOW_PASS_DAMPING],
    ...pid.notches.flatMap(() => [band, SHARP_DAMPING, band, BROAD_DAMPING]),
  ];
}

/** A PID of the same shape and sign as `like`, with the next values in the order of `flattened`. */
function refilled(like: Pid, next: () => number): Pid {
  const [kp, ki, kd] = range(3).map(() => (like.ki < 0 ? -next() : next()));
  const derivativeFilter = like.derivativeFilter === null ? null : next();
  const quadratic = (): Quadratic => ({ frequency: next(), damping: next() });
  return {
    kp,
    ki,
    kd,
    derivativeFilter,
    lowPass: quadratic(),
    notches: like.notches.map(() => ({ zero: quadratic(), pole: quadratic() })),
  };
}

/** (n₂s² + n₁s + n₀)/quadratic, with one row of numerator coefficients (n₀, n₁, n₂) per input. */
function over({ frequency: w, damping }: Quadratic, numerators: number[][]): ContinuousSystem {
  const D = numerators.map(([, , n2]) => n2 * w ** 2);
  return {
    A: Matrix.from([
      [-2 * damping * w, w],
      [-w, 0],
    ]),
    B: Matrix.from(
      numerators.map(([n0, n1], j) => [w * (n1 * w - 2 * damping * D[j]), w * (n0 - D[j])]),
    ).T,
    C: Matrix.row([1, 0]),
    D: Matrix.row(D),
    Ts: null,
  };
}

function realizeAxis({
  kp,
  ki,
  kd,
  derivativeFilter: wd,
  lowPass,
  notches,
}: Pid): ContinuousSystem {
  const filters = notches.map(({ zero, pole }) =>
    over(pole, [[1, (2 * zero.damping) / zero.frequency, zero.frequency ** -2]]),
  );
  if (wd === null)
    return series(
      over(lowPass, [
        [kp, kd, 0],
        [ki, 0, 0],
      ]),
      ...filters,
    );
  const terms = {
    A: Matrix.row([-wd]),
    B: Matrix.row([wd, 0]),
    C: Matrix.row([-kd * wd]),
    D: Matrix.row([kp + kd * wd, ki]),
    Ts: null,
  };
  return series(terms, over(lowPass, [[1, 0, 0]]), ...filters);
}

/** The terms s²/ω² and 2ζ·s/ω. */
function quadraticTerms({ frequency, damping }: Quadratic, s: Complex): [Complex, Complex] {
  return [scale(multiply(s, s), 1 / (frequency * frequency)), scale(s, (2 * damping) / frequency)];
}

const onePlus = (a: Complex, b: Complex): Complex => complex(1 + a.re + b.re, a.im + b.im);
const realProduct = (a: Complex, b: Complex): number => a.re * b.re - a.im * b.im;

/** Writes the axis's two entries into `K`, whose rows are the points, and returns their adjoint. */
function respondAxis(
  pid: Pid,
  points: readonly Complex[],
  K: ComplexMatrix,
  onError: number,
  onIntegral: number,
): (S: ComplexMatrix) => number[] {
  const { kp, ki, kd, derivativeFilter } = pid;
  const quadratics = quadraticsOf(pid);
  const lagAt = (s: Complex): Complex =>
    derivativeFilter === null ? complex(0) : scale(s, 1 / derivativeFilter);
  const derivativeAt = (s: Complex): Complex => divide(scale(s, kd), onePlus(lagAt(s), complex(0)));
  const filters = points.map((s, k) => {
    let filter = complex(1);
    for (let q = 0; q < quadratics.length; q++) {
      const [square, linear] = quadraticTerms(quadratics[q], s);
      filter = (q % 2 ? multiply : divide)(filter, onePlus(square, linear));
    }
    K.set(k, onError, multiply(filter, add(complex(kp), derivativeAt(s))));
    K.set(k, onIntegral, scale(filter, ki));
    return filter;
  });
  return (S) => {
    const gradient = flattened(pid).map(() => 0);
    const firstQuadratic = gradient.length - 2 * quadratics.length;
    points.forEach((s, k) => {
      const [byError, byIntegral] = [
        multiply(S.get(k, onError), filters[k]),
        multiply(S.get(k, onIntegral), filters[k]),
      ];
      if (byError.re === 0 && byError.im === 0 && byIntegral.re === 0) return;
      const byDerivative = multiply(byError, derivativeAt(s));
      gradient[0] += kp * byError.re;
      gradient[1] += ki * byIntegral.re;
      gradient[2] += byDerivative.re;
      if (derivativeFilter !== null)
        gradient[3] += realProduct(byDerivative, divide(lagAt(s), onePlus(lagAt(s), complex(0))));
      const byLogFilter = add(add(scale(byError, kp), scale(byIntegral, ki)), byDerivative);
      for (let q = 0; q < quadratics.length; q++) {
        const [square, linear] = quadraticTerms(quadratics[q], s);
        const byFactor = scale(divide(byLogFilter, onePlus(square, linear)), q % 2 ? 1 : -1);
        gradient[firstQuadratic + 2 * q] -=
          2 * realProduct(byFactor, square) + realProduct(byFactor, linear);
        gradient[firstQuadratic + 2 * q + 1] += realProduct(byFactor, linear);
      }
    });
    return gradient;
  };
}

function respond(pids: Pid[], points: readonly Complex[]): StructureResponse {
  const m = pids.length;
  const K = new ComplexMatrix(points.length, 2 * m * m);
  const adjoints = pids.map((pid, i) =>
    respondAxis(pid, points, K, 2 * m * i + i, 2 * m * i + m + i),
  );
  return {
    values: K.data,
    gradient: (slopes) =>
      adjoints.flatMap((adjoint) => adjoint(new ComplexMatrix(K.rows, K.columns, slopes))),
  };
}

/** The diagonal controller of (e; ∫e). */
export function realizePids(pids: readonly Pid[]): ContinuousSystem {
  const axes = range(pids.length);
  const errorsFirst = [...axes.map((i) => 2 * i), ...axes.map((i) => 2 * i + 1)];
  return channels(diagonalOf(...pids.map(realizeAxis)), axes, errorsFirst);
}

/**
 * A diagonal controller of these PIDs, in the family of all with the same filters and signs. `held` gives
 * the locked parameters their sizes, by their place in the order of `flattened`.
 */
export function pidCandidate(
  start: readonly Pid[],
  limits: FilterLimits,
  held: ReadonlyMap<number, number> = new Map(),
): Candidate<PidStructure> {
  const free = <Item>(items: Item[]): Item[] => items.filter((_, k) => !held.has(k));
  const read = (parameters: readonly number[]): Pid[] => {
    let [place, at] = [0, 0];
    return start.map((like) =>
      refilled(like, () => held.get(place++) ?? Math.exp(parameters[at++])),
    );
  };
  const bounds = free(start.flatMap((pid) => ranges(pid, limits)));
  const structure: PidStructure = {
    lower: bounds.map(([lower]) => Math.log(lower)),
    upper: bounds.map(([, upper]) => Math.log(upper)),
    read,
    realize: (parameters) => realizePids(read(parameters)),
    respond(parameters, points) {
      const response = respond(read(parameters), points);
      return { values: response.values, gradient: (slopes) => free(response.gradient(slopes)) };
    },
  };
  recordRecipe(structure, 'pid', start, limits, held);
  return withinBounds({ structure, parameters: free(start.flatMap(flattened)).map(Math.log) });
}
