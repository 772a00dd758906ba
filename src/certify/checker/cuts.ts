// A stable loop has ‖z‖ ≤ γ·‖w‖ for every signal e^(st) with Re s ≥ 0, by the maximum modulus principle.
// A cut bounds the two sides over a box. Near an unstable pole ‖w‖ vanishes, so cuts rule those out too.
import { compileExpression } from '../../base/expression.ts';
import { range } from '../../base/numbers.ts';
import type { LoopProblem, Probe } from './certificate.ts';
import {
  constantForm,
  formAlgebra,
  productOf,
  rangeForm,
  sumOf,
  withRadiusAsVariables,
  type Form,
} from './forms.ts';
import { withControllerStates } from './plants.ts';
import { encloseResponse } from './response.ts';
import { demand, modulus, ROUNDING, upward } from './rounding.ts';

export type Box = readonly (readonly [low: number, high: number])[];

/**
 * Real affine functions, constant first, with output ≤ γ·input for each stabilizing controller in the box
 * and its own γ. Variables beyond the box's belong to this cut alone.
 */
export interface Cut {
  readonly output: readonly number[];
  readonly input: readonly number[];
  /** How far each parameter moves z and w. It guides the search, and proves nothing. */
  readonly motion: (place: number) => readonly [output: number, input: number];
}

/** Far above the rounding of a sum over any number of channels. */
const SLACK = 2 ** -36;
const [ZERO, ONE] = [constantForm(0), constantForm(1)];

const combined = (weights: readonly Form[], forms: readonly Form[]): Form =>
  weights.map((weight, k) => productOf(weight, forms[k])).reduce((a, b) => sumOf(a, b));
const realParts = ({ parts }: Form): number[] => parts.filter((_, k) => k % 2 === 0);
const lengthAt = (forms: readonly Form[], place: number): number =>
  modulus(Math.hypot(...forms.flatMap(({ parts }) => parts.slice(2 * place, 2 * place + 2))), 0);
const turned = ({ parts }: Form, length: number): Form =>
  constantForm(parts[0] / length, -parts[1] / length);

function lowered(form: Form): number[] {
  const affine = realParts(form);
  affine[0] -= upward(form.radius + ROUNDING * Math.abs(affine[0]));
  return affine;
}

/** ‖z‖ is at least its part along its value at the centre. */
function belowNorm(z: readonly Form[]): number[] {
  const length = lengthAt(z, 0) * (1 + SLACK);
  return lowered(
    combined(
      z.map((entry) => turned(entry, length)),
      z,
    ),
  );
}

/** factor·|α|. Turned to be real at the centre, |a + jb| is convex in a, and so lies below its chord. */
function aboveModulus(alpha: Form, factor: number): number[] {
  const [re, im] = alpha.parts;
  const length = Math.hypot(re, im);
  const phase = length > 1e-100 ? turned(alpha, length) : ONE;
  const { parts, radius } = productOf(phase, alpha);
  let [reach, b] = [0, Math.abs(parts[1])];
  for (let k = 2; k < parts.length; k += 2) {
    reach += Math.abs(parts[k]);
    b += Math.abs(parts[k + 1]);
  }
  const ends = [parts[0] - reach, parts[0] + reach];
  const heights = ends.map((a) => modulus(a, b));
  const slope = ends[1] > ends[0] ? (heights[1] - heights[0]) / (ends[1] - ends[0]) : 0;
  const offset = Math.max(...ends.map((a, k) => heights[k] - slope * a));
  const rounding = SLACK * (1 + Math.abs(slope)) * (heights[0] + heights[1]);
  const affine = realParts({ parts, radius }).map((part) => slope * part);
  affine[0] += offset + upward(radius + rounding);
  return affine.map((part) => factor * (1 + SLACK) * part);
}

/** A solution (u; α) of m equations in m + 1 unknowns. The last needs no division, so it holds at a pole. */
function nullVector(equations: Form[][]): Form[] {
  const m = equations.length;
  const [open, solved] = [range(m), [] as number[]];
  const size = (i: number): number => lengthAt([equations[i][i]], 0);
  while (open.length > 1) {
    const [pivot] = open.sort((a, b) => size(b) - size(a)).splice(0, 1);
    const inverse = formAlgebra.over(ONE, equations[pivot][pivot]);
    const line = equations[pivot].map((entry) => productOf(entry, inverse));
    equations[pivot] = line;
    for (const i of open) {
      const factor = equations[i][pivot];
      equations[i] = equations[i].map((entry, j) => sumOf(entry, productOf(factor, line[j]), -1));
    }
    solved.unshift(pivot);
  }
  const [last] = open;
  const unknowns = range(m + 1).map(() => ZERO);
  [unknowns[last], unknowns[m]] = [sumOf(ZERO, equations[last][m], -1), equations[last][last]];
  for (const i of solved) unknowns[i] = sumOf(ZERO, combined(equations[i], unknowns), -1);
  return unknowns;
}

/** From (u; α) to z and to y, for w = α·direction. */
interface Paths {
  readonly toErrors: Form[][];
  readonly toMeasurements: Form[][];
  readonly length: number;
}

export class Cutter {
  readonly #problem: LoopProblem;
  readonly #controller: ((values: readonly Form[]) => Form)[][];
  readonly #responses = new Map<string, Form[][]>();
  readonly #paths = new Map<Probe, Paths>();

  constructor(problem: LoopProblem) {
    const names = problem.region.parameters.map(({ name }) => name);
    demand(!names.includes('s'), 'A parameter is named s.');
    this.#problem = problem;
    this.#controller = problem.controller.map((row) =>
      row.map((formula) => compileExpression(formula, [...names, 's'], formAlgebra)),
    );
  }

  #response({ plant: place, point: [re, im] }: Probe): Form[][] {
    const { plants, states } = this.#problem;
    const plant = plants.at(place);
    demand(plant !== undefined, 'A probe names no plant.');
    if ('lines' in plant) {
      const line = plant.lines.find(({ radPerSecond }) => re === 0 && radPerSecond === im);
      demand(line !== undefined && states === 0, 'A probe lies on no line.');
      const entry = (value: number, i: number, j: number): Form =>
        constantForm(value, line.imag.at(i)?.at(j) ?? NaN);
      return line.real.map((row, i) => row.map((value, j) => entry(value, i, j)));
    }
    const isOutside = plant.Ts === null ? re >= 0 : re * re + im * im > 1 + ROUNDING;
    demand(isOutside, 'A probe lies among the stable poles.');
    return encloseResponse(withControllerStates(plant, states), re, im);
  }

  #pathsOf(probe: Probe): Paths {
    const key = `${probe.plant} ${probe.point.join(' ')}`;
    const P = this.#responses.get(key) ?? this.#response(probe);
    this.#responses.set(key, P);
    const { plants, states, controller } = this.#problem;
    const { controls, measurements } = plants[probe.plant];
    const [nw, nz] = [probe.direction.length / 2, P.length - measurements - states];
    demand(
      Number.isInteger(nw) &&
        nw > 0 &&
        nz > 0 &&
        P.every((row) => row.length === nw + controls + states) &&
        controller.length === controls + states &&
        controller.every((row) => row.length === measurements + states),
      'The sizes of a probe, its plant and the controller do not fit.',
    );
    const v = range(nw).map((j) =>
      constantForm(probe.direction[2 * j], probe.direction[2 * j + 1]),
    );
    const rows = P.map((row) => [...row.slice(nw), combined(v, row)]);
    const paths = {
      toErrors: rows.slice(0, nz),
      toMeasurements: rows.slice(nz),
      length: lengthAt(v, 0),
    };
    this.#paths.set(probe, paths);
    return paths;
  }

  cut(probe: Probe, box: Box): Cut {
    const { toErrors, toMeasurements, length } = this.#paths.get(probe) ?? this.#pathsOf(probe);
    const values = box.map(([low, high], place) => rangeForm(low, high, place));
    values.push(constantForm(...probe.point));
    const isScalar = this.#controller.length === 1 && this.#controller[0].length === 1;
    const equations = this.#controller.map((row, i) => {
      const K = row.map((entry) => entry(values));
      // Where the loop gain is high, the parts of z that go with u and with w all but cancel.
      if (isScalar) K[0] = withRadiusAsVariables(K[0], box.length);
      return toMeasurements[0].map((_, j) =>
        sumOf(
          i === j ? ONE : ZERO,
          combined(
            K,
            toMeasurements.map((line) => line[j]),
          ),
          -1,
        ),
      );
    });
    const unknowns = nullVector(equations);
    const [z, alpha] = [toErrors.map((row) => combined(row, unknowns)), unknowns[equations.length]];
    return {
      output: belowNorm(z),
      input: aboveModulus(alpha, length),
      motion: (place) => [lengthAt(z, place + 1), length * lengthAt([alpha], place + 1)],
    };
  }

  /** That the controller lies in the ball: a tangent of Σ xᵢ² − 1 is at most zero there. */
  ballCut(box: Box): Cut {
    const { parameters, shape } = this.#problem.region;
    demand(shape === 'ball', 'The region is no ball.');
    const tangent = parameters.reduce((total, { low, high }, place) => {
      const [from, to, p] = [
        constantForm(low),
        constantForm(high),
        rangeForm(...box[place], place),
      ];
      const x = formAlgebra.over(sumOf(sumOf(p, from, -1), sumOf(p, to, -1)), sumOf(to, from, -1));
      const centre = constantForm(x.parts[0]);
      return sumOf(total, productOf(centre, sumOf(sumOf(x, x), centre, -1)));
    }, constantForm(-1));
    const output = lowered(tangent);
    return { output, input: [0], motion: (place) => [Math.abs(output.at(place + 1) ?? 0), 0] };
  }
}

/** output − γ·input of a weighted sum of cuts is at least this on the box. Above zero, γ is a lower bound. */
export function leastExcess(
  cuts: readonly Cut[],
  weights: readonly number[],
  dimensions: number,
  gamma: number,
): number {
  const shared = new Array<number>(dimensions + 1).fill(0);
  let [own, size] = [0, 0];
  cuts.forEach(({ output, input }, j) => {
    for (let k = 0; k < output.length || k < input.length; k++) {
      const gain = k < output.length ? weights[j] * output[k] : 0;
      const cost = k < input.length ? weights[j] * gamma * input[k] : 0;
      if (k <= dimensions) shared[k] += gain - cost;
      else own += Math.abs(gain - cost);
      size += Math.abs(gain) + Math.abs(cost);
    }
  });
  for (let k = 1; k <= dimensions; k++) own += Math.abs(shared[k]);
  return shared[0] - own - upward(SLACK * size);
}
