// The ranges that a PID and a chain share, so that a filter gets the same one however it is asked for.
import { smallest } from '../../base/numbers.ts';
import { abs } from '../../linalg/complex.ts';
import type { ScaledAxis } from '../four-block.ts';

export interface FilterLimits {
  readonly slowest: number;
  /** In the place of `slowest`, for notches, second-order low-passes and derivative filters. */
  readonly slowestFilter?: number;
  readonly fastest: number;
}

/** A gain stays within this factor of its natural size. */
export const GAIN_RANGE = 1e9;

/** Of the bandwidth. A spare notch would drift below it, and leave a slow tail in every response. */
const BELOW_BANDWIDTH = 0.05;
/** Of a resonance in a weight, which asks for a filter there. */
const BELOW_PEAK = 0.5;

export const slowestFilterFor = (axes: readonly ScaledAxis[]): number =>
  smallest(
    axes.flatMap(({ bandwidth, weights }) => [
      BELOW_BANDWIDTH * bandwidth,
      ...(weights ? Object.values(weights) : [])
        .flatMap(({ poles }) => poles.filter(({ im }) => im > 0))
        .map((pole) => BELOW_PEAK * abs(pole)),
    ]),
  );

export const filterBand = (limits: FilterLimits): number[] => [
  limits.slowestFilter ?? limits.slowest,
  limits.fastest,
];
