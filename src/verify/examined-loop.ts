// The loop on the model and on the measurement of each case, which verification shows side by side.
import { complex, type Complex } from '../linalg/complex.ts';
import { ComplexMatrix } from '../linalg/complex-matrix.ts';
import { ComplexStack } from '../linalg/complex-stack.ts';
import type { DiscreteSystem } from '../lti/state-space.ts';
import { prepareModel, type KnownPlant } from './checked-plant.ts';
import { withAliases } from './held-plant.ts';
import { traceLoop, type TracedLoop } from './loop-check.ts';
import type { Loop } from './loop.ts';

/** What a column of figures or a curve belongs to. */
export interface Subject {
  /** The case's name. */
  readonly name: string;
  /** The case's place, from 0. */
  readonly place: number;
  readonly basis: 'model' | 'measurement';
  /** "Model" or "Data", with the case's number where there are several. */
  readonly label: string;
}

/** Where the loop is opened: at the plant's outputs or at its inputs. */
export type Side = 'output' | 'input';

/** G·K at the outputs and K·G at the inputs, each with S = (I + L)⁻¹ and T = I − S. */
export type LoopMatrices = Record<'G' | 'K', ComplexStack> &
  Record<Side, Record<'L' | 'S' | 'T', ComplexStack>>;

export interface ExaminedLoop extends TracedLoop {
  readonly subject: Subject;
  readonly matricesAt: (frequencyHz: readonly number[]) => LoopMatrices;
}

export interface SubjectPlant {
  readonly subject: Subject;
  readonly plant: KnownPlant;
}

const ONE: Complex = complex(1);

export const matrixAt = ({ rows, columns, data }: ComplexStack, k: number): ComplexMatrix =>
  new ComplexMatrix(
    rows,
    columns,
    data.subarray(2 * rows * columns * k, 2 * rows * columns * (k + 1)),
  );

/** The loops A·B and B·A. Only A·B is inverted: where B·A is larger it lacks rank, and would lose its digits. */
function bothWays(A: ComplexStack, B: ComplexStack): LoopMatrices[Side][] {
  const [L, other] = [A.times(B), B.times(A)];
  const closed = (open: ComplexStack): LoopMatrices[Side] => {
    const S = open.shifted(ONE).inverted().inverses;
    return { L: open, S, T: S.times(open) };
  };
  const first = closed(L);
  if (other.rows === L.rows) return [first, closed(other)];
  const T = B.times(first.S).times(A);
  return [first, { L: other, S: T.negated().shifted(ONE), T }];
}

function loopMatrices(G: ComplexStack, K: ComplexStack): LoopMatrices {
  const [output, input] = G.rows <= G.columns ? bothWays(G, K) : bothWays(K, G).reverse();
  return { G, K, output, input };
}

/** Each case's model, then its measurement. A sketch is no model, and is left out. */
export const subjectsOf = ({ cases }: Loop): SubjectPlant[] =>
  cases.flatMap(({ name, model, measured, isSketch }, place) => {
    const on = (basis: Subject['basis'], word: string, plant: KnownPlant): SubjectPlant => ({
      subject: { name, place, basis, label: cases.length > 1 ? `${word} ${place + 1}` : word },
      plant,
    });
    return [
      ...(measured && isSketch ? [] : [on('model', 'Model', { model })]),
      ...(measured ? [on('measurement', 'Data', { model, measured })] : []),
    ];
  });

export function examine(
  { subject, plant }: SubjectPlant,
  controller: DiscreteSystem,
): ExaminedLoop {
  const traced = traceLoop(withAliases(plant, controller.Ts), controller);
  const controllerAt = prepareModel({ system: controller, delay: null });
  const { rows: inputs, columns: outputs } = controller.D;
  return {
    ...traced,
    subject,
    matricesAt: (frequencyHz) =>
      loopMatrices(
        new ComplexStack(outputs, inputs, traced.loop.plant.at(frequencyHz)),
        new ComplexStack(inputs, outputs, controllerAt(frequencyHz)),
      ),
  };
}

export const examineAll = (loop: Loop): ExaminedLoop[] =>
  subjectsOf(loop).map((one) => examine(one, loop.discrete));
