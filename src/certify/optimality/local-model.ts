// The closed loop near a controller. A change Δ of [A B; C D] turns T into T + T₁₂·Δ·(I − G·Δ)⁻¹·T₂₁.
import { largest, range } from '../../base/numbers.ts';
import { abs, complex } from '../../linalg/complex.ts';
import { ComplexMatrix } from '../../linalg/complex-matrix.ts';
import { ComplexStack } from '../../linalg/complex-stack.ts';
import { Matrix, type Span } from '../../linalg/matrix.ts';
import { qr } from '../../linalg/qr.ts';
import { svd } from '../../linalg/svd.ts';
import { distinctFrequencies, gridAroundPoles } from '../../lti/frequency-grid.ts';
import { closeLoop, plantBlocks, type ContinuousPlant } from '../../lti/generalized-plant.ts';
import { gainPeaks, type Peak } from '../../lti/hinf-norm.ts';
import { lowerLft } from '../../lti/interconnect.ts';
import {
  poles,
  stateCount,
  staticGain,
  withGains,
  withScaledStates,
  type ContinuousSystem,
} from '../../lti/state-space.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import {
  familyThrough,
  packedController,
  wellConditioned,
  type ControllerFamily,
} from '../../synthesize/methods/reduced-parametrization.ts';

/** In scaled units. The controller's first `held` states keep their equations. */
export interface Subject {
  readonly plant: ContinuousPlant;
  readonly controller: ContinuousSystem;
  readonly held: number;
}

export type LoopParts<Part> = Readonly<Record<'T' | 'T12' | 'T21' | 'G', Part>>;

export interface LocalModel {
  readonly gamma: number;
  /** Highest first. */
  readonly peaks: readonly Peak[];
  /** [T T₁₂; T₂₁ G], with z divided by γ. */
  readonly opened: ContinuousSystem;
  /** The size of z, and that of w. */
  readonly size: readonly [errors: number, disturbances: number];
  /** Its directions are orthonormal in the distance of `inLoopDistance`. */
  readonly family: ControllerFamily;
  /** On a dense grid with the peaks, zero and infinity. */
  readonly samples: LoopParts<ComplexStack>;
}

/** Directions that move the loop by less than this share of the most do so by rounding only. */
const UNSEEN = 1e-10;
/** A peak this many times beyond the fastest pole is the feedthrough's once more. */
const AT_INFINITY = 999;
const DISTANCE_GRID = { perDecade: 8, offsets: [-1, 0, 1] };
const DENSE_GRID = { perDecade: 40, offsets: range(17).map((k) => (k - 8) / 4) };
/** A peak moves with the controller: these shares of its frequency to either side follow it. */
const BESIDE_PEAK = [0, 1e-3, 4e-3, 0.012, 0.03].flatMap((share) => [1 - share, 1 + share]);

/** The loop with further inputs at the controller's (ẋ; u), and further outputs (x; y). */
function openedLoop(plant: ContinuousPlant, K: ContinuousSystem, gamma: number): ContinuousSystem {
  const { A, B1, B2, C1, C2, D11, D12, D21, D22 } = plantBlocks(plant);
  const [I, O] = [Matrix.identity(stateCount(K)), Matrix.zeros(stateCount(K))];
  const augmented = {
    A: Matrix.blockDiagonal(A, O),
    B: Matrix.blocks([
      [B1, 0, B2],
      [0, I, 0],
    ]),
    C: Matrix.blocks([
      [C1.scaled(1 / gamma), 0],
      [0, I],
      [C2, 0],
    ]),
    D: Matrix.blocks([
      [D11.scaled(1 / gamma), 0, D12.scaled(1 / gamma)],
      [0, O, 0],
      [D21, 0, D22],
    ]),
    Ts: null,
  };
  const lastTwice = (size: number, first: number): Matrix =>
    Matrix.stacked(Matrix.identity(size), Matrix.identity(size).slice([first]));
  const { rows, columns } = augmented.D;
  const doubled = withGains(
    lastTwice(rows, D11.rows),
    augmented,
    lastTwice(columns, D11.columns).T,
  );
  return withScaledStates(lowerLft(doubled, staticGain(packedController(K), null)));
}

export function loopParts<Part extends { slice: (rows: Span, columns: Span) => Part }>(
  whole: Part,
  [nz, nw]: LocalModel['size'],
): LoopParts<Part> {
  return {
    T: whole.slice([0, nz], [0, nw]),
    T12: whole.slice([0, nz], [nw]),
    T21: whole.slice([nz], [0, nw]),
    G: whole.slice([nz], [nw]),
  };
}

/** At the frequencies, and at infinity. */
function sampled(opened: ContinuousSystem, frequencies: readonly number[]): ComplexStack {
  const finite = prepareSweep(opened)(frequencies.map((frequency) => complex(0, frequency)));
  const last = ComplexStack.repeated(1, opened.D).data;
  const all = new Float64Array(finite.length + last.length);
  all.set(finite);
  all.set(last, finite.length);
  return new ComplexStack(opened.D.rows, opened.D.columns, all);
}

/** The entries of all the matrices, cut into rows that fit `factor`, times that in one product. */
const timesReal = ({ data }: ComplexStack, factor: Matrix): Float64Array =>
  new ComplexMatrix(data.length / (2 * factor.rows), factor.rows, data).times(
    ComplexMatrix.fromReal(factor),
  ).data;

/** The first-order change of T. */
export const changeOfLoop = ({ T12, T21 }: LoopParts<ComplexStack>, change: Matrix): ComplexStack =>
  new ComplexStack(T12.rows, change.columns, timesReal(T12, change)).times(T21);

/** Σ weights[i]·directions[i]. */
export function combined({ origin, directions }: ControllerFamily, weights: Matrix): Matrix {
  const total = origin.scaled(0);
  directions.forEach(({ data }, k) => {
    for (let i = 0; i < data.length; i++) total.data[i] += weights.data[k] * data[i];
  });
  return total;
}

/**
 * The family in a distance that knows no units and no basis: the root mean square over frequency of
 * ‖dT‖/γ and of trace(G·Δ), the relative change of the closed loop's characteristic polynomial. The
 * latter keeps a step short that moves a pole which T hardly shows. What neither sees keeps its length.
 */
function inLoopDistance(
  family: ControllerFamily,
  parts: LoopParts<ComplexStack>,
): ControllerFamily {
  const { count } = parts.G;
  const effects = family.directions.map((direction) => {
    const traces = timesReal(parts.G, Matrix.column(direction.T.data));
    return Matrix.beside(Matrix.row(changeOfLoop(parts, direction).data), Matrix.row(traces));
  });
  const padded = Matrix.stacked(Matrix.stacked(...effects).T, Matrix.zeros(effects.length));
  const { values, V } = svd(qr(padded, { pivot: false }).R);
  const directions = values.map((value, k) =>
    combined(family, V.pickColumns([k])).scaled(
      value > UNSEEN * values[0] ? Math.sqrt(count) / value : 1,
    ),
  );
  return { ...family, directions };
}

/** Of a stable loop with γ > 0. */
export function localModel({ plant, controller, held }: Subject): LocalModel {
  const K = held > 0 ? withScaledStates(controller) : wellConditioned(controller);
  const loop = closeLoop(plant, K);
  const loopPoles = poles(loop);
  const found = gainPeaks(loop, loopPoles);
  const gamma = found[0].gain;
  const farOut = AT_INFINITY * largest([0, ...loopPoles.map(abs)]);
  const peaks = found.filter(
    ({ radPerSecond }) => radPerSecond < farOut || radPerSecond === Infinity,
  );
  const opened = openedLoop(plant, K, gamma);
  const size = [loop.D.rows, loop.D.columns] as const;
  const partsOn = (grid: number[]): LoopParts<ComplexStack> =>
    loopParts(sampled(opened, grid), size);
  const dense = distinctFrequencies([
    ...gridAroundPoles(loopPoles, DENSE_GRID),
    ...peaks.flatMap(({ radPerSecond }) => BESIDE_PEAK.map((ratio) => ratio * radPerSecond)),
  ]);
  const family = inLoopDistance(
    familyThrough(K, held),
    partsOn(gridAroundPoles(loopPoles, DISTANCE_GRID)),
  );
  return { gamma, peaks, opened, size, family, samples: partsOn(dense) };
}
