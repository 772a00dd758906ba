import { clamp } from '../base/numbers.ts';
import type { Interval, Scale } from './types.ts';

export interface Span {
  readonly scale: Scale;
  readonly domain: Interval;
}

export interface Ticks {
  readonly major: readonly number[];
  readonly minor: readonly number[];
}

export interface Axis extends Span {
  readonly title: string;
  readonly unit?: string;
  /** Where the two ends of the domain lie in the chart. */
  readonly pixels: Interval;
  readonly ticks: Ticks;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export const isPlottable = (value: number, scale: Scale): boolean =>
  Number.isFinite(value) && (scale === 'linear' || value > 0);

export const covers = ([low, high]: Interval, value: number): boolean =>
  value >= low && value <= high;

/** 0 at the low end and 1 at the high end, as the eye sees it. */
export const toFraction = ({ scale, domain: [low, high] }: Span, value: number): number =>
  scale === 'log'
    ? (Math.log(value) - Math.log(low)) / (Math.log(high) - Math.log(low))
    : (value - low) / (high - low);

export const fromFraction = ({ scale, domain: [low, high] }: Span, fraction: number): number =>
  scale === 'log'
    ? low ** (1 - fraction) * high ** fraction
    : low * (1 - fraction) + high * fraction;

export const toPixel = (axis: Axis, value: number): number =>
  axis.pixels[0] + toFraction(axis, value) * (axis.pixels[1] - axis.pixels[0]);

export const fromPixel = (axis: Axis, pixel: number): number =>
  fromFraction(axis, (pixel - axis.pixels[0]) / (axis.pixels[1] - axis.pixels[0]));

export const boxOf = (x: Axis, y: Axis): Box => ({
  left: x.pixels[0],
  right: x.pixels[1],
  top: y.pixels[1],
  bottom: y.pixels[0],
});

export const contains = (box: Box, { x, y }: Point): boolean =>
  covers([box.left, box.right], x) && covers([box.top, box.bottom], y);

export const rectangle = (box: Box): Point & { width: number; height: number } => ({
  x: box.left,
  y: box.top,
  width: box.right - box.left,
  height: box.bottom - box.top,
});

/** The box with these two corners, cut to another. */
export const boxBetween = (from: Point, to: Point, within: Box): Box => ({
  left: clamp(Math.min(from.x, to.x), within.left, within.right),
  right: clamp(Math.max(from.x, to.x), within.left, within.right),
  top: clamp(Math.min(from.y, to.y), within.top, within.bottom),
  bottom: clamp(Math.max(from.y, to.y), within.top, within.bottom),
});
