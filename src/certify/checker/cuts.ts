// A stable loop has ‖z‖ ≤ γ·‖w‖ for every signal e^(st) with Re s ≥ 0, by the maximum modulus principle.
// A cut bounds the two sides over a box. Near an unstable pole ‖w‖ vanishes, so cuts rule those out too.
import { compileExpression } from '../../base/expression.ts';
import { range } from '../../base/numbers.ts';
import type { LinesPlant, LoopProblem, Probe } from './certificate.ts';
import { closingOf, lawOf, type Closing, type Signals } from './closing.ts';
import {
  combined,
  constantForm,
  fractionAlgebra,
  lengthAt,
  productOf,
  rangeForm,
  reciprocalOf,
  sumOf,
  whole,
  type Form,
  type Fraction,
} from './forms.ts';
import { withControllerStates } from './plants.ts';
import { encloseResponse } from './response.ts';
import { demand, modulus, ROUNDING, upward } from './rounding.ts';
import { turnOf } from './turning.ts';

export type Box = readonly (readonly [low: number, high: number])[];

/**
 * Real affine functions, constant first, with output ≤ γ·input for each stabilizing controller in the box
 * and its own γ.
 */
export interface Cut {
  readonly output: readonly number[];
  readonly input: readonly number[];
  /** ‖z‖ and ‖w‖ at the centre, then how far each parameter moves them. They guide the search, and prove nothing. */
  readonly motion: Readonly<Record<'output' | 'input', readonly number[]>>;
}

/** Far above the rounding of a sum over any number of channels. */
const SLACK = 2 ** -36;

/**
 * An unstable pole takes half a turn. A stable one that leaves the band of the lines, as when ki nears zero,
 * takes a quarter.
 */
const CLEAR_TURN = 0.75 * Math.PI;

function realParts({ parts }: Form, factor = 1): number[] {
  const real: number[] = [];
  for (let k = 0; k < parts.length; k += 2) real.push(factor * parts[k]);
  return real;
}

function lengthsOf(forms: readonly Form[], dimensions: number, factor = 1): number[] {
  const lengths: number[] = [];
  for (let place = 0; place <= dimensions; place++) lengths.push(factor * lengthAt(forms, place));
  return lengths;
}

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
  const length = lengthAt([alpha], 0);
  const real = length > 1e-100 ? productOf(turned(alpha, length), alpha) : alpha;
  const { parts, radius } = real;
  let reach = 0;
  let b = Math.abs(parts[1]);
  for (let k = 2; k < parts.length; k += 2) {
    reach += Math.abs(parts[k]);
    b += Math.abs(parts[k + 1]);
  }
  const [low, high] = [parts[0] - reach, parts[0] + reach];
  const [atLow, atHigh] = [modulus(low, b), modulus(high, b)];
  const slope = high > low ? (atHigh - atLow) / (high - low) : 0;
  const offset = Math.max(atLow - slope * low, atHigh - slope * high);
  const rounding = SLACK * (1 + Math.abs(slope)) * (atLow + atHigh);
  const raised = factor * (1 + SLACK);
  const affine = realParts(real, raised * slope);
  affine[0] += raised * (offset + upward(radius + rounding));
  return affine;
}

interface Paths {
  readonly close: Closing;
  /** Of the direction. */
  readonly length: number;
}

export class Cutter {
  readonly #problem: LoopProblem;
  readonly #controller: ((values: readonly Fraction[]) => Fraction)[][];
  readonly #responses = new Map<string, Form[][]>();
  readonly #paths = new Map<Probe, Paths>();
  readonly #lines: Map<number, LinesPlant['lines'][number]>[];
  readonly #lineProbes = new Map<number, Probe[]>();
  #box: Box = [];
  #ranges: Fraction[] = [];

  constructor(problem: LoopProblem) {
    const names = problem.region.parameters.map(({ name }) => name);
    demand(!names.includes('s'), 'A parameter is named s.');
    this.#problem = problem;
    this.#lines = problem.plants.map(
      (plant) =>
        new Map('lines' in plant ? plant.lines.map((line) => [line.radPerSecond, line]) : []),
    );
    this.#controller = problem.controller.map((row) =>
      row.map((formula) => compileExpression(formula, [...names, 's'], fractionAlgebra)),
    );
  }

  #response({ plant: place, point: [re, im] }: Probe): Form[][] {
    const plant = this.#problem.plants.at(place);
    demand(plant !== undefined, 'A probe names no plant.');
    if ('lines' in plant) {
      const line = re === 0 ? this.#lines[place].get(im) : undefined;
      demand(line !== undefined, 'A probe lies on no line.');
      const entry = (value: number, i: number, j: number): Form =>
        constantForm(value, line.imag.at(i)?.at(j) ?? NaN);
      return line.real.map((row, i) => row.map((value, j) => entry(value, i, j)));
    }
    const isOutside = plant.Ts === null ? re >= 0 : re * re + im * im > 1 + ROUNDING;
    demand(isOutside, 'A probe lies among the stable poles.');
    return encloseResponse(withControllerStates(plant, 0), re, im);
  }

  #pathsOf(probe: Probe): Paths {
    const key = `${probe.plant} ${probe.point.join(' ')}`;
    const P = this.#responses.get(key) ?? this.#response(probe);
    this.#responses.set(key, P);
    const { plants, states, controller } = this.#problem;
    const { controls, measurements } = plants[probe.plant];
    const [nw, nz] = [probe.direction.length / 2, P.length - measurements];
    demand(
      Number.isInteger(nw) &&
        nw > 0 &&
        nz > 0 &&
        P.every((row) => row.length === nw + controls) &&
        controller.length === controls + states &&
        controller.every((row) => row.length === measurements + states),
      'The sizes of a probe, its plant and the controller do not fit.',
    );
    const v = range(nw).map((j) =>
      constantForm(probe.direction[2 * j], probe.direction[2 * j + 1]),
    );
    const rows = P.map((row) => [...row.slice(nw), combined(v, row)]);
    const paths = { close: closingOf(rows.slice(0, nz), rows.slice(nz)), length: lengthAt(v, 0) };
    this.#paths.set(probe, paths);
    return paths;
  }

  #signals(probe: Probe, box: Box): Signals & { length: number } {
    const { close, length } = this.#paths.get(probe) ?? this.#pathsOf(probe);
    if (box !== this.#box)
      [this.#box, this.#ranges] = [
        box,
        box.map(([low, high], place) => whole(rangeForm(low, high, place))),
      ];
    const s = constantForm(probe.point[0], probe.point[1]);
    const values = [...this.#ranges, whole(s)];
    const matrix = this.#controller.map((row) => row.map((entry) => entry(values)));
    const { z, alpha, determinant } = close(lawOf(matrix, this.#problem.states, s));
    return { z, alpha, determinant, length };
  }

  /** How far the return difference turns over a plant's lines. */
  turn(place: number, box: Box): ReturnType<typeof turnOf> {
    const plant = this.#problem.plants.at(place);
    // With states, the controller's own poles would have to be counted.
    demand(
      plant !== undefined && 'lines' in plant && this.#problem.states === 0,
      'There are no lines to count turns on.',
    );
    demand(
      plant.lines.every(
        (line, k) => k === 0 || plant.lines[k - 1].radPerSecond < line.radPerSecond,
      ),
      'The lines do not rise in frequency.',
    );
    const probes =
      this.#lineProbes.get(place) ??
      plant.lines.map(({ radPerSecond, real }): Probe => {
        const direction = range(2 * ((real.at(0)?.length ?? 0) - plant.controls)).map(() => 0);
        return { plant: place, point: [0, radPerSecond], direction };
      });
    this.#lineProbes.set(place, probes);
    const determinant = (probe: Probe): Form => this.#signals(probe, box).determinant();
    return turnOf(
      (function* () {
        for (const probe of probes) yield determinant(probe);
      })(),
    );
  }

  /** Whether no controller in the box turns as a stabilizing one does. */
  isUnstable(place: number, box: Box): boolean {
    const [found, plant] = [this.turn(place, box), this.#problem.plants[place]];
    const stableTurn = ('lines' in plant ? plant.stableTurn : undefined) ?? NaN;
    return found !== undefined && Math.abs(found.turn - stableTurn) - found.doubt > CLEAR_TURN;
  }

  cut(probe: Probe, box: Box): Cut {
    const { z, alpha, length } = this.#signals(probe, box);
    return {
      output: belowNorm(z),
      input: aboveModulus(alpha, length),
      motion: { output: lengthsOf(z, box.length), input: lengthsOf([alpha], box.length, length) },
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
      const x = productOf(
        sumOf(sumOf(p, from, -1), sumOf(p, to, -1)),
        reciprocalOf(sumOf(to, from, -1)),
      );
      const centre = constantForm(x.parts[0]);
      return sumOf(total, productOf(centre, sumOf(sumOf(x, x), centre, -1)));
    }, constantForm(-1));
    const output = lowered(tangent);
    const input = output.map(() => 0);
    return {
      output,
      input,
      motion: { output: output.map((part, k) => (k === 0 ? part : Math.abs(part))), input },
    };
  }
}

/** output − γ·input of a weighted sum of cuts is at least this on the box. Above zero, γ is a lower bound. */
export function leastExcess(
  cuts: readonly Cut[],
  weights: readonly number[],
  dimensions: number,
  gamma: number,
): number {
  let least = 0;
  let size = 0;
  for (let k = 0; k <= dimensions; k++) {
    let excess = 0;
    for (let j = 0; j < cuts.length; j++) {
      const { output, input } = cuts[j];
      const gain = k < output.length ? weights[j] * output[k] : 0;
      // The weight comes last, so that nothing magnifies what its product loses to underflow.
      const cost = k < input.length ? weights[j] * (gamma * input[k]) : 0;
      excess += gain - cost;
      size += Math.abs(gain) + Math.abs(cost);
    }
    least += k === 0 ? excess : -Math.abs(excess);
  }
  return least - upward(SLACK * size);
}
