// The loop's gain at many points of the closed right half plane, in plain arithmetic. It proposes probes.
import { compileExpression, type Algebra } from '../../base/expression.ts';
import { range } from '../../base/numbers.ts';
import { floats } from '../../kernels/pool.ts';
import { add, complex, divide, scale, subtract, type Complex } from '../../linalg/complex.ts';
import { ComplexStack } from '../../linalg/complex-stack.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { interleaved, prepareSweep } from '../../lti/sweep.ts';
import type { LoopProblem } from '../checker/certificate.ts';
import { staticForm, type Values } from '../subject.ts';

/** Pairs of real and imaginary parts; a single pair stands for all. */
type Samples = Float64Array;

function combine(
  operation: 'plus' | 'minus' | 'times' | 'over',
  left: Samples,
  right: Samples,
): Samples {
  const out = floats(Math.max(left.length, right.length));
  const [p, q] = [left.length > 2 ? 2 : 0, right.length > 2 ? 2 : 0];
  const [isSum, isRatio] = [operation === 'plus' || operation === 'minus', operation === 'over'];
  const sign = operation === 'minus' ? -1 : 1;
  for (let at = 0, i = 0, j = 0; at < out.length; at += 2, i += p, j += q) {
    let c = right[j];
    let d = right[j + 1];
    if (isRatio) {
      const squared = c * c + d * d;
      c /= squared;
      d /= -squared;
    }
    out[at] = isSum ? left[i] + sign * c : left[i] * c - left[i + 1] * d;
    out[at + 1] = isSum ? left[i + 1] + sign * d : left[i] * d + left[i + 1] * c;
  }
  return out;
}

const samplesAlgebra: Algebra<Samples> = {
  constant: (value) => Float64Array.of(value, 0),
  plus: (a, b) => combine('plus', a, b),
  minus: (a, b) => combine('minus', a, b),
  times: (a, b) => combine('times', a, b),
  over: (a, b) => combine('over', a, b),
};

/** Puts the image of the imaginary axis outside the unit circle by more than rounding. */
const OUTSIDE = 1 + 1e-12;

/** Of ‖P₁₁‖. Where the loop gain is very high, the closed loop is the difference of two far larger terms. */
const CANCELLATION = 1e-10;

export class Scanner {
  /** In rad/s, rising in frequency. */
  sites: Complex[] = [];
  /** Where the plant is evaluated for each site: s, z or the nearest line. */
  points: Complex[] = [];
  /** How far rounding may have raised the gain at each. */
  doubts: number[] = [];
  readonly #pointOf: (site: Complex) => Complex;
  readonly #respond: (points: readonly Complex[]) => ComplexStack;
  readonly #controller: ((values: readonly Samples[]) => Samples)[][];
  readonly #responses = new Map<string, { site: Complex; point: Complex; P: Float64Array }>();
  #blocks: ComplexStack[] = [];
  #s: Samples = new Float64Array();

  constructor({ plants, states, controller, region }: LoopProblem, place: number) {
    const plant = plants[place];
    const names = [...region.parameters.map(({ name }) => name), 's'];
    this.#controller = controller.map((row) =>
      row.map((formula) => compileExpression(formula, names, samplesAlgebra)),
    );
    if ('lines' in plant) {
      const nearest = (to: number): (typeof plant.lines)[number] =>
        plant.lines.reduce((a, b) =>
          Math.abs(b.radPerSecond - to) < Math.abs(a.radPerSecond - to) ? b : a,
        );
      const [{ real: first }] = plant.lines;
      this.#pointOf = ({ im }) => complex(0, nearest(im).radPerSecond);
      this.#respond = (points) => {
        const parts = points.flatMap(({ im }) => {
          const { real, imag } = nearest(im);
          return real.flatMap((row, i) => row.flatMap((value, j) => [value, imag[i][j]]));
        });
        return new ComplexStack(first.length, first[0].length, Float64Array.from(parts));
      };
      return;
    }
    const { system } = staticForm(plant, states);
    const [sweep, one] = [prepareSweep(system), complex(1)];
    this.#pointOf = (s) =>
      plant.Ts === null ? s : scale(divide(add(one, s), subtract(one, s)), OUTSIDE);
    this.#respond = (points) => new ComplexStack(system.D.rows, system.D.columns, sweep(points));
  }

  add(sites: readonly Complex[]): void {
    const before = this.#responses.size;
    for (const site of sites) {
      const point = this.#pointOf(site);
      const key = `${point.re} ${point.im}`;
      if (this.#responses.has(key)) continue;
      const P = this.#respond([point]).data;
      const isOnAxis = point.re === 0;
      if (P.every(Number.isFinite))
        this.#responses.set(key, { site: isOnAxis ? point : site, point, P });
    }
    if (this.#responses.size === before) return;
    const all = [...this.#responses.values()].sort((a, b) => a.site.im - b.site.im);
    this.sites = all.map(({ site }) => site);
    this.points = all.map(({ point }) => point);
    this.#s = interleaved(this.points).slice();
    const { rows, columns } = this.#respond(this.points.slice(0, 1));
    const P = ComplexStack.zeros(all.length, rows, columns);
    all.forEach((one, k) => P.data.set(one.P, 2 * k * rows * columns));
    const [nz, nw] = [rows - this.#controller[0].length, columns - this.#controller.length];
    this.#blocks = [
      P.slice([0, nz], [0, nw]),
      P.slice([0, nz], [nw]),
      P.slice([nz], [0, nw]),
      P.slice([nz], [nw]),
    ];
    this.doubts = this.#blocks[0].norms().map((norm) => CANCELLATION * norm);
  }

  /** The closed loop at each point. */
  loop(values: Values): ComplexStack {
    const inputs = [...values.map(samplesAlgebra.constant), this.#s];
    const entries = this.#controller.flat().map((entry) => entry(inputs));
    const K = ComplexStack.zeros(
      this.points.length,
      this.#controller.length,
      this.#controller[0].length,
    );
    entries.forEach((entry, place) => {
      const step = entry.length > 2 ? 2 : 0;
      for (
        let at = 2 * place, from = 0;
        at < K.data.length;
        at += 2 * entries.length, from += step
      ) {
        K.data[at] = entry[from];
        K.data[at + 1] = entry[from + 1];
      }
    });
    const [P11, P12, P21, P22] = this.#blocks;
    const { inverses } = K.times(P22).shifted(complex(-1)).inverted();
    return P11.plus(P12.times(inverses.times(K)).times(P21), -1);
  }
}

/** The real matrix that acts on real and imaginary parts in turn as the stack's matrix at `place` does. */
export function realFormAt({ rows, columns, data }: ComplexStack, place: number): Matrix {
  const T = Matrix.zeros(2 * rows, 2 * columns);
  for (const i of range(rows)) {
    for (const j of range(columns)) {
      const at = 2 * ((place * rows + i) * columns + j);
      T.set(2 * i, 2 * j, data[at]);
      T.set(2 * i + 1, 2 * j + 1, data[at]);
      T.set(2 * i + 1, 2 * j, data[at + 1]);
      T.set(2 * i, 2 * j + 1, -data[at + 1]);
    }
  }
  return T;
}
