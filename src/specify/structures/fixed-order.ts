// Any controller of a given order, as D plus a sum of first- and second-order sections. With σ = s/ω,
// a section is C·(σI − Ā)⁻¹·B, where Ā is (−c₀) or (0, 1; −c₀, −c₁). Its response costs O(1) a point,
// and stability is a bound on c₀ and c₁.
import { sum } from '../../base/numbers.ts';
import type { Complex } from '../../linalg/complex.ts';
import { ComplexMatrix } from '../../linalg/complex-matrix.ts';
import { Matrix } from '../../linalg/matrix.ts';
import type { ContinuousSystem } from '../../lti/state-space.ts';
import {
  withinBounds,
  type Candidate,
  type Structure,
  type StructureResponse,
} from './structure.ts';

export interface Section {
  readonly frequency: number;
  readonly c0: number;
  /** Twice the damping ratio; 1 in a first-order section. */
  readonly c1: number;
  readonly B: Matrix;
  readonly C: Matrix;
}

export interface PoleLimits {
  readonly stable: boolean;
  readonly slowest: number;
  /** Of a pair of poles. A lone real pole cannot ring, and may be `REAL_POLE_REACH` times faster. */
  readonly fastest: number;
}

const REAL_POLE_REACH = 10;
const LEAST_DAMPING = 1e-3;
/** c₁ is tuned as this times sinh(θ): like a logarithm, yet able to pass through zero. */
const DAMPING_UNIT = 0.02;

const sectionA = ({ c0, c1, B }: Section): Matrix =>
  B.rows === 1 ? Matrix.row([-c0]) : new Matrix(2, 2, Float64Array.of(0, 1, -c0, -c1));

/** (σI − Ā)⁻¹ = (σ·J₁ + J₀)/d(σ). */
const adjugate = ({ c0, c1, B }: Section): [J0: Matrix, J1: Matrix] =>
  B.rows === 1
    ? [Matrix.identity(1), Matrix.zeros(1)]
    : [new Matrix(2, 2, Float64Array.of(c1, 1, -c0, 0)), Matrix.identity(2)];

/** The functions that a section's response and derivatives combine: σᵏ/d for k < 2, then σᵏ/d² for k < 4. */
const BASIS_SIZE = 6;

function sectionBasis(
  { frequency, c0, c1, B }: Section,
  points: readonly Complex[],
): ComplexMatrix {
  const basis = new ComplexMatrix(BASIS_SIZE, points.length);
  const { data } = basis;
  const [c2, row] = [B.rows - 1, 2 * points.length];
  for (let k = 0; k < points.length; k++) {
    const x = points[k].re / frequency;
    const y = points[k].im / frequency;
    const dRe = c2 * (x * x - y * y) + c1 * x + c0;
    const dIm = (2 * c2 * x + c1) * y;
    const re = dRe / (dRe * dRe + dIm * dIm);
    const im = -dIm / (dRe * dRe + dIm * dIm);
    for (let m = 0, at = 2 * k; m < BASIS_SIZE; m++, at += row) {
      if (m === 0 || m === 2) {
        data[at] = m === 0 ? re : re * re - im * im;
        data[at + 1] = m === 0 ? im : 2 * re * im;
      } else {
        data[at] = data[at - row] * x - data[at - row + 1] * y;
        data[at + 1] = data[at - row] * y + data[at - row + 1] * x;
      }
    }
  }
  return basis;
}

const inner = (a: Matrix, b: Matrix): number =>
  a.data.reduce((total, value, k) => total + value * b.data[k], 0);

/** From the moments W = Re Σ slope·basis over the grid, in the order of the section's parameters. */
function sectionGradient(section: Section, [W0, W1, V0, V1, V2, V3]: Matrix[]): number[] {
  const { c1, B, C } = section;
  const [J0, J1] = adjugate(section);
  const [R0, R1] = [C.times(J0, B), C.times(J1, B)];
  const c2 = B.rows - 1;
  // How f moves when d(σ) gains a term 1, σ or σ².
  const [by0, by1, by2] = [
    [V0, V1],
    [V1, V2],
    [V2, V3],
  ].map(([low, high]) => -inner(low, R0) - inner(high, R1));
  const byJ0 = C.T.times(W0, B.T);
  return [
    -inner(W1, R1) - c1 * by1 - 2 * c2 * by2,
    c2 ? by0 - byJ0.get(1, 0) : by0,
    c2 ? (by1 + byJ0.get(0, 0)) * Math.hypot(DAMPING_UNIT, c1) : 0,
    ...J0.T.times(C.T, W0).plus(J1.times(C.T, W1)).data,
    ...W0.times(B.T, J0.T).plus(W1.times(B.T, J1)).data,
  ];
}

function respond(D: Matrix, sections: Section[], points: readonly Complex[]): StructureResponse {
  const entries = D.data.length;
  const bases = sections.map((section) => sectionBasis(section, points));
  const values = new Float64Array(2 * points.length * entries);
  for (let at = 0; at < values.length; at += 2) values[at] = D.data[(at / 2) % entries];
  sections.forEach((section, index) => {
    const [R0, R1] = adjugate(section).map((J) => section.C.times(J, section.B).data);
    const { data } = bases[index];
    for (let k = 0, at = 0, next = 2 * points.length; k < next; k += 2) {
      for (let entry = 0; entry < entries; entry++, at += 2) {
        values[at] += R0[entry] * data[k] + R1[entry] * data[next + k];
        values[at + 1] += R0[entry] * data[k + 1] + R1[entry] * data[next + k + 1];
      }
    }
  });
  function gradient(slopes: Float64Array): number[] {
    const S = new ComplexMatrix(points.length, entries, slopes);
    const moments = (basis: ComplexMatrix): Matrix[] => {
      const { data } = basis.times(S);
      return Array.from({ length: basis.rows }, (_, m) =>
        D.map((__, i, j) => data[2 * (m * entries + i * D.columns + j)]),
      );
    };
    const ones = new ComplexMatrix(1, points.length);
    for (let k = 0; k < points.length; k++) ones.data[2 * k] = 1;
    return [
      ...moments(ones)[0].data,
      ...sections.flatMap((section, index) => sectionGradient(section, moments(bases[index]))),
    ];
  }
  return { values, gradient };
}

function sectionBounds(
  { B, C }: Section,
  { stable, slowest, fastest }: PoleLimits,
): [number, number][] {
  const free: [number, number] = [-Infinity, Infinity];
  const held = (c1: number): number => Math.asinh(c1 / DAMPING_UNIT);
  return [
    [Math.log(slowest), Math.log(B.rows === 1 ? REAL_POLE_REACH * fastest : fastest)],
    stable ? [1, 1] : free,
    B.rows === 1
      ? [held(1), held(1)]
      : stable
        ? [held(2 * LEAST_DAMPING), held(fastest / slowest)]
        : free,
    ...Array.from({ length: B.data.length + C.data.length }, () => free),
  ];
}

/** The controller D + Σ sections, in the family of all with sections of the same sizes. */
export function fixedOrderCandidate(
  feedthrough: Matrix,
  start: readonly Section[],
  limits: PoleLimits,
): Candidate {
  const [outputs, inputs] = [feedthrough.rows, feedthrough.columns];
  const sizes = start.map(({ B }) => B.rows);
  function unpack(parameters: readonly number[]): [Matrix, Section[]] {
    let at = 0;
    const take = (rows: number, columns: number): Matrix =>
      Matrix.build(rows, columns, () => parameters[at++]);
    const D = take(outputs, inputs);
    const sections = sizes.map((size) => {
      const [logFrequency, c0, damping] = take(1, 3).data;
      const c1 = size === 1 ? 1 : DAMPING_UNIT * Math.sinh(damping);
      return {
        frequency: Math.exp(logFrequency),
        c0,
        c1,
        B: take(size, inputs),
        C: take(outputs, size),
      };
    });
    return [D, sections];
  }
  function realize(parameters: readonly number[]): ContinuousSystem {
    const [D, sections] = unpack(parameters);
    const n = sum(sizes);
    const K = {
      A: Matrix.zeros(n),
      B: Matrix.zeros(n, inputs),
      C: Matrix.zeros(outputs, n),
      D,
      Ts: null,
    };
    for (let index = 0, at = 0; at < n; at += sizes[index++]) {
      const section = sections[index];
      K.A.setBlock(at, at, sectionA(section).scaled(section.frequency));
      K.B.setBlock(at, 0, section.B.scaled(section.frequency));
      K.C.setBlock(0, at, section.C);
    }
    return K;
  }
  const bounds = [
    ...Array.from(feedthrough.data, () => [-Infinity, Infinity]),
    ...start.flatMap((section) => sectionBounds(section, limits)),
  ];
  const structure: Structure = {
    lower: bounds.map(([lower]) => lower),
    upper: bounds.map(([, upper]) => upper),
    realize,
    respond: (parameters, points) => respond(...unpack(parameters), points),
  };
  const packed = start.flatMap(({ frequency, c0, c1, B, C }) => [
    Math.log(frequency),
    c0,
    Math.asinh(c1 / DAMPING_UNIT),
    ...B.data,
    ...C.data,
  ]);
  return withinBounds({ structure, parameters: [...feedthrough.data, ...packed] });
}
