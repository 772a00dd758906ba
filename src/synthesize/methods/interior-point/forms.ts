// The controller's forms (thesis 2.4), each an affine family with starts drawn from the full-order controllers.
import { InputError } from '../../../base/errors.ts';
import { range } from '../../../base/numbers.ts';
import { Matrix } from '../../../linalg/matrix.ts';
import { diagonalOf } from '../../../lti/interconnect.ts';
import { stateCount, type ContinuousSystem } from '../../../lti/state-space.ts';
import {
  guidedStarts,
  randomStarts,
  staticStarts,
  type FixedOrderProblem,
} from '../../fixed-order-starts.ts';
import type { ControllerForm } from '../method.ts';
import {
  packedController,
  similarityDirections,
  unpackedController,
  wellConditioned,
} from '../reduced-parametrization.ts';
import { fittedPids, reducedDiagonals, sharedStates } from './loop-starts.ts';
import type { Family } from './newton-system.ts';

export interface Form extends Family {
  /** Members of the family, which need not stabilize the plant. */
  readonly starts: () => Matrix[];
  /** For where none of those leads to a stable loop. */
  readonly spareStarts?: () => Matrix[];
  /** The same controller, in the family's best-conditioned realization. */
  readonly conditioned: (K: Matrix) => Matrix;
  /** The states that a stable controller has stable: all but a PID's integrators. */
  readonly settling: readonly number[];
}

/** One direction for each entry of a matrix of this size that is free. */
const entriesWhere = (
  rows: number,
  columns: number,
  isFree: (i: number, j: number) => boolean,
): Matrix[] =>
  range(rows * columns)
    .filter((at) => isFree(Math.floor(at / columns), at % columns))
    .map((at) => Matrix.build(rows, columns, (i, j) => Number(i * columns + j === at)));

function full(problem: FixedOrderProblem, order: number): Form {
  const [{ controls, measurements }] = problem.plants;
  return {
    directions: entriesWhere(order + controls, order + measurements, () => true),
    flat: (K) => similarityDirections(unpackedController(K, order)),
    starts: () =>
      guidedStarts(problem)(order)
        .filter((K) => stateCount(K) === order)
        .map(packedController),
    spareStarts: () =>
      [...randomStarts(problem, order), ...staticStarts(problem, order)].map(packedController),
    conditioned: (K) => packedController(wellConditioned(unpackedController(K, order))),
    settling: range(order),
  };
}

function diagonal(problem: FixedOrderProblem, order: number): Form {
  const loops = range(problem.plants[0].controls);
  const orders = sharedStates(problem, order);
  const owners = [...loops.flatMap((loop) => range(orders[loop]).map(() => loop)), ...loops];
  const partOf = (K: Matrix, loop: number): ContinuousSystem => {
    const own = range(owners.length).filter((i) => owners[i] === loop);
    return unpackedController(K.pickRows(own).pickColumns(own), orders[loop]);
  };
  return {
    directions: entriesWhere(owners.length, owners.length, (i, j) => owners[i] === owners[j]),
    flat: (K) =>
      similarityDirections(unpackedController(K, order)).filter(
        (_, at) => owners[Math.floor(at / order)] === owners[at % order],
      ),
    starts: () => reducedDiagonals(problem, orders).map(packedController),
    conditioned: (K) =>
      packedController(diagonalOf(...loops.map((loop) => wellConditioned(partOf(K, loop))))),
    settling: range(order),
  };
}

/** Each loop is (k_i/s + c/(s + a) + d), with the states (integrator, filter) and B = (1; 1). */
function pid(problem: FixedOrderProblem, order: number): Form {
  const loops = problem.plants[0].controls;
  if (order !== 2 * loops) {
    throw new InputError(
      `A PID has two states in each loop, for its integrator and its filter: give --order ${2 * loops}.`,
    );
  }
  const isFree = (i: number, j: number): boolean =>
    i < order ? i === j && i % 2 === 1 : i === j || (j < order && Math.floor(j / 2) === i - order);
  return {
    directions: entriesWhere(order + loops, order + loops, isFree),
    flat: () => [],
    starts: () => fittedPids(problem).map(packedController),
    conditioned: (K) => K,
    settling: range(loops).map((loop) => 2 * loop + 1),
  };
}

export function formOf(name: ControllerForm, problem: FixedOrderProblem, order: number): Form {
  const [{ controls, measurements }] = problem.plants;
  if (name !== 'full' && controls !== measurements) {
    throw new InputError(
      `--form ${name} pairs each control with one measurement, but the plant has ${controls} and ${measurements}: use --form full.`,
    );
  }
  return { full, diagonal: controls === 1 ? full : diagonal, pid }[name](problem, order);
}
