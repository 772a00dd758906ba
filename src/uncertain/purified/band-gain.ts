// H∞ gains of a given law over a band.
import { largest, range, smallest, toRadPerSecond } from '../../base/numbers.ts';
import { distance, polar, type Complex } from '../../linalg/complex.ts';
import { largestSingularValues } from '../../linalg/complex-matrix.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { hinfNorm } from '../../lti/hinf-norm.ts';
import { mergedGrids } from '../../lti/root-grid.ts';
import { zoomedPeaks, type CurvePeak } from '../../lti/sampled-peaks.ts';
import { withGains, type DiscreteSystem } from '../../lti/state-space.ts';
import { pointAt, prepareSweep } from '../../lti/sweep.ts';
import type { BandGain } from './gains.ts';
import type { InnerLoop } from './inner-loop.ts';
import { closedLoop, type Law } from './law.ts';

/** A part of the response whose largest singular value counts: one entry, or all of it. */
export interface Piece {
  readonly left: Matrix;
  readonly right: Matrix;
}

export interface BandMeasurement {
  readonly value: number;
  /** For each piece, highest first. */
  readonly peaks: CurvePeak[][];
}

const FINE_STEP = 0.1;
const ZOOMS = 16;
/** The fine grid comes far nearer to every peak than this share of it. */
const CONTENDER = 0.9;

export function piecesOf({ norm, left, right }: BandGain): Piece[] {
  if (norm === 'singular-value') return [{ left, right }];
  return range(left.rows).flatMap((i) =>
    range(right.columns).map((j) => ({ left: left.pickRows([i]), right: right.pickColumns([j]) })),
  );
}

export const pointsAt = (frequencyHz: readonly number[], Ts: number): Complex[] =>
  frequencyHz.map((hz) => pointAt(toRadPerSecond(hz), Ts));

/**
 * Frequencies in steps of `share` of the distance to the nearest pole, and Chebyshev points, since the taps can
 * put all their ripples into a narrow band.
 */
export function bandGrid(
  { poles, plant: { Ts } }: InnerLoop,
  order: number,
  [low, high]: readonly [number, number],
  share: number,
): number[] {
  const hzPerRadian = 1 / toRadPerSecond(Ts);
  const stepped: number[] = [];
  for (let hz = low; hz < high;) {
    stepped.push(hz);
    const z = polar(1, hz / hzPerRadian);
    hz += share * hzPerRadian * smallest(poles.map((pole) => distance(pole, z)));
  }
  const count = Math.ceil((2 * order + poles.length / 2) / share);
  const spread = range(count).map(
    (k) => low + (high - low) * Math.sin((Math.PI * k) / (2 * count)) ** 2,
  );
  return mergedGrids(stepped, spread, [high]);
}

function gainCurve(system: DiscreteSystem): (frequencyHz: readonly number[]) => number[] {
  const sweep = prepareSweep(system);
  return (frequencyHz) =>
    largestSingularValues(system.D.rows, system.D.columns, sweep(pointsAt(frequencyHz, system.Ts)));
}

/** The gain of each piece at each frequency, from one sweep. */
export function pieceCurves(
  whole: DiscreteSystem,
  { norm, left, right }: BandGain,
  frequencyHz: readonly number[],
): number[][] {
  const system = withGains(left, whole, right);
  if (norm === 'singular-value') return [gainCurve(system)(frequencyHz)];
  const [values, entries] = [
    prepareSweep(system)(pointsAt(frequencyHz, system.Ts)),
    system.D.data.length,
  ];
  return range(entries).map((k) =>
    frequencyHz.map((_, point) => {
      const at = 2 * (point * entries + k);
      return Math.hypot(values[at], values[at + 1]);
    }),
  );
}

/**
 * Peaks are climbed from a fine grid. Where a piece may be the highest, level sets check the whole circle too.
 * Pieces that stay well below both the highest and `ofInterest` list no peaks.
 */
export function measureBand(
  loop: InnerLoop,
  { steady }: Law,
  gain: BandGain,
  ofInterest = Infinity,
): BandMeasurement {
  const [whole, order] = [closedLoop(loop, steady), steady.columns / loop.K.columns];
  const grid = bandGrid(loop, order, gain.bandHz, FINE_STEP);
  const curves = pieceCurves(whole, gain, grid);
  const highest = largest(curves.map(largest));
  const peaks = piecesOf(gain).map(({ left, right }, k) => {
    if (largest(curves[k]) < CONTENDER * Math.min(highest, ofInterest)) return [];
    const system = withGains(left, whole, right);
    const count = order + loop.poles.length + 2;
    const found = zoomedPeaks(gainCurve(system), grid, curves[k], { count, zooms: ZOOMS });
    const top = found.at(0)?.gain ?? 0;
    if (top < highest) return found;
    const { norm, peakHz: hz } = hinfNorm(system);
    const isInBand = hz !== null && hz >= gain.bandHz[0] && hz <= gain.bandHz[1];
    return isInBand && norm > top * (1 + 1e-9) ? [{ hz, gain: norm }, ...found] : found;
  });
  return { value: largest([0, ...peaks.flat().map((peak) => peak.gain)]), peaks };
}
