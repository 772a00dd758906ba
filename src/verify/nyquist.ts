// The Nyquist criterion on det(I + G·K), from near 0 Hz to the Nyquist frequency.
import { sum, toRadPerSecond } from '../base/numbers.ts';
import {
  abs,
  add,
  arg,
  complex,
  distance,
  divide,
  multiply,
  subtract,
  type Complex,
} from '../linalg/complex.ts';
import { offsetAt } from '../lti/offset-roots.ts';
import type { LoopAt, LoopPoint } from './return-difference.ts';

const tolerances = {
  /** A closed-loop pole below this share of the Nyquist frequency counts as at 0 Hz. */
  slowest: 1e-11,
  /** The relative change over a decade below which a function has settled. */
  settled: 0.1,
  /** The relative change allowed from one point to the next. */
  step: 0.2,
  /** Intervals narrower than this share of their frequency are not split. */
  narrowest: 1e-11,
  /** A determinant of which this share may be rounding is left out. */
  rounding: 1e-3,
} as const;
const MAX_HALVINGS = 40;
const MAX_ADDED_POINTS = 200_000;

/** The open loop's poles as z − 1 at the sample time of the contour. */
export interface Contour {
  readonly Ts: number;
  readonly poles: readonly Complex[];
}

const offsetOf = (point: LoopPoint, { Ts }: Contour): Complex =>
  offsetAt(toRadPerSecond(point.hz), Ts);

/**
 * A frequency below every closed-loop pole, sought downward from `startHz`. With all the open loop's
 * poles multiplied out, the determinant is the closed loop's characteristic function, which is flat only
 * there. It is `undefined` where a closed-loop pole lies at 0 Hz, as when an integrator is cancelled.
 */
export function belowClosedLoopPoles(
  loopAt: LoopAt,
  contour: Contour,
  startHz: number,
): number | undefined {
  for (let hz = startHz; hz > (tolerances.slowest * 0.5) / contour.Ts; hz /= 10) {
    const [upper, ...lower] = loopAt([hz, hz / 3, hz / 10]);
    const changeTo = (point: LoopPoint): number => {
      const [from, to] = [offsetOf(upper, contour), offsetOf(point, contour)];
      const ratio = contour.poles.reduce(
        (product, pole) => multiply(product, divide(subtract(to, pole), subtract(from, pole))),
        divide(point.determinant, upper.determinant),
      );
      return distance(ratio, complex(1));
    };
    if (lower.every((point) => changeTo(point) < tolerances.settled)) return hz / 10;
  }
  return undefined;
}

interface Traced {
  readonly point: LoopPoint;
  /** The determinant with the contour's poles moved to z = 0. */
  readonly value: Complex;
}

function traced(point: LoopPoint, contour: Contour): Traced {
  const offset = offsetOf(point, contour);
  const z = add(offset, complex(1));
  const value = contour.poles.reduce(
    (product, pole) =>
      multiply(product, divide(subtract(offset, pole), multiply(z, complex(1 + abs(pole))))),
    point.determinant,
  );
  return { point, value };
}

function relativeChange(a: Traced, b: Traced): number {
  const { re, im } = divide(b.value, a.value);
  return Math.sqrt(((re - 1) ** 2 + im ** 2) / Math.min(1, re ** 2 + im ** 2));
}

/** The middles of the intervals where the curve moves fast, or beside one where it does. */
function middlesToAdd(curve: readonly Traced[]): number[] {
  const changes = curve.slice(1).map((next, k) => relativeChange(curve[k], next));
  const width = (k: number): number => curve[k + 1].point.hz - curve[k].point.hz;
  const middles: number[] = [];
  changes.forEach((change, k) => {
    // Two equal poles can turn the curve right round between two points; the neighbours show it.
    const beside = Math.max(k > 0 ? changes[k - 1] : 0, changes[k + 1] || 0);
    const { hz } = curve[k].point;
    const isFast = change > tolerances.step || beside > 3 * tolerances.step;
    if (isFast && width(k) > tolerances.narrowest * hz) middles.push(hz + width(k) / 2);
  });
  return middles;
}

export interface Winding {
  /** The grid, with points added wherever the determinant moves fast. */
  readonly points: LoopPoint[];
  /** The closed loop's poles outside the unit circle; `undefined` where one lies on it. */
  readonly unstablePoles: number | undefined;
}

/**
 * Counts unstable closed-loop poles. The contour lists the open loop's poles on or outside the unit
 * circle. Multiplying them out leaves a function without such poles, so the contour needs no detours,
 * and each clockwise half turn is one closed-loop pole, hidden ones included. The grid must start below
 * all closed-loop poles. Where the curve is not real at the end, it is closed the short way.
 */
export function traceWinding(loopAt: LoopAt, contour: Contour, grid: readonly number[]): Winding {
  const trace = (frequencyHz: readonly number[]): Traced[] =>
    loopAt(frequencyHz).map((point) => traced(point, contour));
  // A point on a pole of the open loop says nothing. The first is known to have settled.
  const isUsable = ({ point, value }: Traced): boolean =>
    Number.isFinite(value.re + value.im) &&
    (point.hz === grid[0] || !(point.rounding > tolerances.rounding));
  let curve = trace(grid).filter(isUsable);
  const budget = curve.length + MAX_ADDED_POINTS;
  for (let halving = 0; halving < MAX_HALVINGS && curve.length < budget; halving++) {
    const added = trace(middlesToAdd(curve)).filter(isUsable);
    if (added.length === 0) break;
    curve = curve.concat(added).sort((a, b) => a.point.hz - b.point.hz);
  }
  const turns = curve.slice(1).map((next, k) => arg(divide(next.value, curve[k].value)));
  const isResolved =
    curve.some(({ point }) => point.hz === grid.at(-1)) &&
    turns.every((turn) => Math.abs(turn) < Math.PI / 3);
  return {
    points: curve.map(({ point }) => point),
    unstablePoles: isResolved ? Math.round(-sum(turns) / Math.PI) : undefined,
  };
}
