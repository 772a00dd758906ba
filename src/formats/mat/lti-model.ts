// `ss`, `tf` and `zpk` objects as models in seconds.
import { attempt } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { largest, range, smallest } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { complex, type Complex } from '../../linalg/complex.ts';
import { inverse, solve } from '../../linalg/lu.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { sideBySide, stacked } from '../../lti/interconnect.ts';
import { minimalRealization } from '../../lti/minimal.ts';
import {
  isContinuous,
  spedUp,
  stateCount,
  type Model,
  type StateSpace,
} from '../../lti/state-space.ts';
import { fromTransferFunction } from '../../lti/transfer-function.ts';
import { fromZeroPoleGain } from '../../lti/zero-pole-gain.ts';
import { realized } from '../system-fields.ts';
import { elementCount } from '../variables/naming.ts';
import type { LtiObject } from './lti-object.ts';
import { fieldsOf, isEmpty, textOf, type Cell, type MatValue, type Numeric } from './values.ts';

/** Inverting a descriptor matrix of this condition, once scaled, leaves six good digits. */
const WORST_CONDITION = 1e10;
/** Sums of input, output and channel delays that differ by this share differ by rounding. */
const DELAY_ROUNDING = 1e-12;
/** Joining channels takes time that grows with the square of their number. */
const MOST_CHANNELS = 1024;

interface Realization {
  readonly system: StateSpace;
  /** By column: the channels that are zero, whose delay is of no account. */
  readonly isZero?: readonly boolean[];
}

function requireFewStates(object: LtiObject, states: number): void {
  if (states <= limits.states) return;
  throw object.error(`it has more than ${limits.states} states: reduce it`);
}

/** E⁻¹·X. Rows and columns of E are scaled before it is judged, since they carry units. */
function withoutDescriptor(object: LtiObject, E: Matrix, X: Matrix): Matrix {
  const rowSizes = range(E.rows).map((i) => E.slice([i, i + 1]).maxAbs() || 1);
  const [left, right] = [E, X].map((matrix) => matrix.map((value, i) => value / rowSizes[i]));
  const columnSizes = range(E.rows).map((j) => left.slice(ALL, [j, j + 1]).maxAbs() || 1);
  const even = left.map((value, _, j) => value / columnSizes[j]);
  const solved = attempt(() =>
    even.norm() * inverse(even).norm() <= WORST_CONDITION ? solve(left, right) : undefined,
  );
  if (solved) return solved;
  throw object.error(`its descriptor matrix E is singular: save ss(${object.name}, 'explicit')`);
}

function fromMatrices(object: LtiObject): Realization {
  const [n] = object.numeric(object.get('a'), 'matrix A').shape;
  const [outputs, inputs] = object.numeric(object.get('d'), 'matrix D').shape;
  requireFewStates(object, n);
  object.requireChannels(outputs, inputs);
  const matrix = (letter: string, rows: number, columns: number): Matrix => {
    const what = `matrix ${letter}`;
    const value = object.numeric(object.get(letter.toLowerCase()), what);
    const count = elementCount(value.shape);
    if (count !== rows * columns || (count > 0 && value.shape[0] !== rows))
      throw object.unknownLayout(what);
    return new Matrix(columns, rows, object.reals(value, what)).T;
  };
  let [A, B] = [matrix('A', n, n), matrix('B', n, inputs)];
  const descriptor = object.get('e');
  if (!isEmpty(descriptor) && !isEmpty(object.numeric(descriptor, 'matrix E'))) {
    const both = withoutDescriptor(object, matrix('E', n, n), Matrix.beside(A, B));
    [A, B] = [both.slice(ALL, [0, n]), both.slice(ALL, [n])];
  }
  const [C, D] = [matrix('C', outputs, n), matrix('D', outputs, inputs)];
  return { system: { A, B, C, D, Ts: object.sampleTime } };
}

function channelCells(object: LtiObject, names: readonly string[], what: string): Cell[] {
  const cells = names.map((name) => object.get(name)).filter((value) => value?.kind === 'cell');
  const isTable = ({ shape }: Cell): boolean =>
    shape.length === 2 && shape.join() === cells[0].shape.join();
  if (cells.length < names.length || !cells.every(isTable)) throw object.unknownLayout(what);
  return cells;
}

/** Channels repeat the poles that they share, and such copies could never be stabilized: they go. */
function fromChannels(
  object: LtiObject,
  [outputs, inputs]: readonly number[],
  channel: (index: number) => StateSpace,
): Realization {
  object.requireChannels(outputs, inputs);
  if (outputs * inputs > MOST_CHANNELS)
    throw object.error(`it has more than ${MOST_CHANNELS} channels: save it as an ss object`);
  let states = 0;
  const channels = range(outputs * inputs).map((k) => {
    const system = channel(k);
    requireFewStates(object, (states += stateCount(system)));
    return system;
  });
  if (channels.length === 1) return { system: channels[0] };
  const whole = sideBySide(
    ...range(inputs).map((j) => stacked(...channels.slice(j * outputs, (j + 1) * outputs))),
  );
  return {
    system: attempt(() => minimalRealization(whole)) ?? whole,
    isZero: channels.map(({ B, C, D }) => D.maxAbs() === 0 && B.maxAbs() * C.maxAbs() === 0),
  };
}

function shortVector(object: LtiObject, value: MatValue, what: string): Numeric {
  const vector = object.numeric(value, what);
  requireFewStates(object, elementCount(vector.shape) - 1);
  return vector;
}

function fromPolynomials(object: LtiObject): Realization {
  const cells = channelCells(object, ['num', 'den'], 'coefficients');
  const { sampleTime, subject } = object;
  // Octave wraps its polynomials, and keeps them in powers of z however it shows them.
  const areAscending = /^[zq]\^-1$/.test(textOf(object.get('variable')));
  return fromChannels(object, cells[0].shape, (k) => {
    const written = cells.map((cell) => {
      const value = fieldsOf(cell.item(k)).get('poly') ?? cell.item(k);
      return [...object.reals(shortVector(object, value, 'coefficients'), 'coefficients')];
    });
    const length = largest(written.map((each) => each.length));
    const [num, den] = written.map((each) =>
      areAscending ? range(length).map((power) => each.at(power) ?? 0) : each,
    );
    return realized(subject, () => fromTransferFunction(num, den, sampleTime));
  });
}

/** The roots are those in s or z, whatever `Variable` and `DisplayFormat` say. */
function fromFactors(object: LtiObject): Realization {
  const cells = channelCells(object, ['z', 'p'], 'roots');
  const { sampleTime, subject } = object;
  const gains = object.reals(object.get('k'), 'gain');
  if (gains.length !== elementCount(cells[0].shape)) throw object.unknownLayout('gain');
  return fromChannels(object, cells[0].shape, (k) => {
    const [zeros, poles] = cells.map((cell): Complex[] => {
      const { real, imag } = shortVector(object, cell.item(k), 'roots').read();
      if (![...real, ...(imag ?? [])].every(Number.isFinite))
        throw object.error('not all of its roots are finite: correct them');
      return Array.from(real, (re, place) => complex(re, imag?.[place]));
    });
    return realized(subject, () => fromZeroPoleGain({ zeros, poles, gain: gains[k] }, sampleTime));
  });
}

export const MODEL_CLASSES = new Map([
  ['ss', fromMatrices],
  ['tf', fromPolynomials],
  ['zpk', fromFactors],
]);

function commonDelay(object: LtiObject, { system, isZero }: Realization): number | null {
  const delays = object.delays(system.D.rows, system.D.columns).filter((_, k) => !isZero?.[k]);
  const [shortest, longest] = [smallest(delays), largest(delays)];
  if (!(longest > 0)) return null;
  if (longest - shortest <= DELAY_ROUNDING * longest) return longest;
  const cure = isContinuous(system) ? 'pade' : 'absorbDelay';
  throw object.error(
    `its channels have different delays, from ${figure(shortest)} to ${figure(longest)} s: make them alike, replace them with ${cure}, or save its frd`,
  );
}

export function readModel(object: LtiObject): Model {
  const realization = MODEL_CLASSES.get(object.className)?.(object);
  if (!realization) throw object.unknownLayout('model');
  const { system } = realization;
  const speed = 1 / object.secondsPerUnit;
  return {
    system: realized(object.subject, () => (isContinuous(system) ? spedUp(system, speed) : system)),
    delay: commonDelay(object, realization),
  };
}
