// Finds where a loop gain crosses the unit circle and the negative real axis.
import { range, toDegrees } from '../base/numbers.ts';
import { abs, type Complex } from '../linalg/complex.ts';

export interface GainMargin {
  /** The loop gain times this passes through −1. */
  readonly factor: number;
  readonly hz: number;
}
export interface PhaseMargin {
  /** The lag that takes the loop gain to −1, in (−180°, 180°]. */
  readonly degrees: number;
  readonly hz: number;
}
/** Every crossing, by rising frequency. */
export interface Margins {
  readonly gainMargins: GainMargin[];
  readonly phaseMargins: PhaseMargin[];
}

export interface LoopSamples {
  /** Rising, and close enough to show every turn of the curve. */
  readonly frequencyHz: readonly number[];
  readonly values: readonly Complex[];
  /** The loop gain at further frequencies. */
  readonly evaluate: (frequencyHz: readonly number[]) => Complex[];
  /** Whether the curve near this frequency is a model's, which may cross and return between samples. */
  readonly isSmoothAt: (hz: number) => boolean;
  /** 0 Hz and, where it is known, the Nyquist frequency. */
  readonly mirrorsAt: readonly number[];
}

interface Point {
  readonly hz: number;
  readonly value: Complex;
}
/** Zero on the line to be crossed, with opposite signs on its two sides. */
type Side = (value: Complex) => number;

const tolerances = {
  /** A sample this close to the line is on it. */
  onLine: 1e-10,
  /** A curve that is this far off one sample later did not merely tend to the line. */
  leftLine: 1e-7,
  /** A search ends this close to the line. */
  converged: 1e-13,
  /** A search that ends farther off has found a jump, not a crossing. */
  jump: 1e-3,
} as const;
const MAX_SEARCH_STEPS = 120;
const GRAZING_STEPS = 16;

// These run at every line, where `abs` is slow. They hold for gains from 1e-150 to 1e150.
const logGain: Side = ({ re, im }) => Math.log(re * re + im * im) / 2;
const sineOfPhase: Side = ({ re, im }) => im / Math.sqrt(re * re + im * im);

/** Zooms in where the samples come near the line and turn back, and adds any point found across it. */
function withGrazingPoints(points: Point[], side: Side, loop: LoopSamples): Point[] {
  const sides = points.map(({ value }) => side(value));
  const searches = range(Math.max(0, points.length - 2))
    .filter((k) => {
      const [before, after] = [sides[k] / sides[k + 1], sides[k + 2] / sides[k + 1]];
      const turnsBack = before > 1 && after >= 1 && before + after > 3;
      return (
        turnsBack && Math.abs(sides[k + 1]) > tolerances.onLine && loop.isSmoothAt(points[k + 1].hz)
      );
    })
    .map((k) => ({ sign: Math.sign(sides[k]), three: points.slice(k, k + 3) }));
  if (searches.length === 0) return points;
  for (let step = 0; step < GRAZING_STEPS; step++) {
    const hz = searches.flatMap(({ three: [a, b, c] }) => [(a.hz + b.hz) / 2, (b.hz + c.hz) / 2]);
    const found = loop.evaluate(hz).map((value, k) => ({ hz: hz[k], value }));
    searches.forEach((search, k) => {
      const [a, b, c] = search.three;
      const five = [a, found[2 * k], b, found[2 * k + 1], c];
      const height = (i: number): number => search.sign * side(five[i].value);
      const lowest = [1, 3].reduce((best, i) => (height(i) < height(best) ? i : best), 2);
      search.three = five.slice(lowest - 1, lowest + 2);
    });
  }
  const across = searches.filter(({ sign, three }) => sign * side(three[1].value) < 0);
  return [...points, ...across.map(({ three }) => three[1])].sort((a, b) => a.hz - b.hz);
}

/** Narrows all brackets together by the Illinois rule, and keeps those that end on the line. */
function narrowed(brackets: [Point, Point][], side: Side, loop: LoopSamples): Point[] {
  const searches = brackets.map(([far, last]) => ({ far: far.hz, farSide: side(far.value), last }));
  for (let step = 0, open = searches; step < MAX_SEARCH_STEPS && open.length > 0; step++) {
    const hz = open.map(({ far, farSide, last }) => {
      const share = side(last.value) / (side(last.value) - farSide);
      return last.hz + (far - last.hz) * (share > 0 && share < 1 ? share : 0.5);
    });
    const values = loop.evaluate(hz);
    open = open.filter((search, k) => {
      if (side(values[k]) * side(search.last.value) > 0) search.farSide /= 2;
      else [search.far, search.farSide] = [search.last.hz, side(search.last.value)];
      search.last = { hz: hz[k], value: values[k] };
      const isWide = Math.abs(search.far - hz[k]) > 4 * Number.EPSILON * hz[k];
      return isWide && Math.abs(side(values[k])) > tolerances.converged;
    });
  }
  return searches
    .map(({ last }) => last)
    .filter(({ value }) => Math.abs(side(value)) < tolerances.jump);
}

/** The sign changes of `side` between samples that are clearly off the line. */
function crossings(
  loop: LoopSamples,
  side: Side,
  mayCross: (a: Complex, b: Complex) => boolean,
): Point[] {
  const sampled = loop.values.map((value, k) => ({ hz: loop.frequencyHz[k], value }));
  const brackets: [Point, Point][] = [];
  let [previous, previousSide] = [sampled[0], 0];
  for (const point of withGrazingPoints(sampled, side, loop)) {
    const current = side(point.value);
    if (!(Math.abs(current) > tolerances.onLine)) continue;
    if (current * previousSide < 0 && mayCross(previous.value, point.value)) {
      brackets.push([previous, point]);
    }
    [previous, previousSide] = [point, current];
  }
  return narrowed(brackets, side, loop);
}

/**
 * The first and the last sample, each where it is a crossing: on the line, and either left steeply or
 * at a frequency where the curve goes on in its mirror image.
 */
function endCrossings(loop: LoopSamples, side: Side, mirrorsCount: boolean): Point[][] {
  const { frequencyHz, values } = loop;
  const gap = (k: number): number => Math.abs(side(values[k]));
  const last = values.length - 1;
  return [
    [0, 1],
    [last, last - 1],
  ].map(([end, next]) => {
    const isMirror = mirrorsCount && loop.mirrorsAt.includes(frequencyHz[end]);
    return gap(end) <= tolerances.onLine && (isMirror || gap(next) > tolerances.leftLine)
      ? [{ hz: frequencyHz[end], value: values[end] }]
      : [];
  });
}

/** Where the gain crosses 1. A gain that only tends to 1, or stays there, does not. */
export function phaseMarginsOf(loop: LoopSamples): PhaseMargin[] {
  const isAllPass = !loop.values.some((value) => Math.abs(logGain(value)) > tolerances.onLine);
  const [first, last] = endCrossings(loop, logGain, !isAllPass);
  return [...first, ...crossings(loop, logGain, () => true), ...last].map(({ hz, value }) => {
    const degrees = toDegrees(Math.atan2(-value.im, -value.re));
    return { degrees: degrees <= -180 ? 180 : degrees + 0, hz };
  });
}

/** Where the phase crosses −180°. One that only tends to it, stays on it or jumps over it does not. */
export function gainMarginsOf(loop: LoopSamples): GainMargin[] {
  const [first, last] = endCrossings(loop, sineOfPhase, true);
  return [...first, ...crossings(loop, sineOfPhase, (a, b) => a.re < 0 || b.re < 0), ...last]
    .filter(({ value }) => value.re < 0 && value.re > -Infinity)
    .map(({ hz, value }) => ({ factor: 1 / abs(value), hz }));
}
