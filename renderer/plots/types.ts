import type { FrequencyResponse } from '../../src/lti/frequency-response.ts';

export interface Trace {
  readonly id: string;
  readonly label: string;
  readonly role?: 'data' | 'model' | 'bound' | 'previous';
  /** An index into the palette. */
  readonly color?: number;
  /** Each sample is drawn as a dot, with or without the line. */
  readonly points?: 'joined' | 'alone';
}

/** Drawings are cached by the identity of these arrays: replace them, never change them. */
export interface Samples {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

export type Series = Trace & Samples;
export type ResponseTrace = Trace & { readonly response: FrequencyResponse };

export type Scale = 'log' | 'linear';
export type Interval = readonly [number, number];

export interface AxisSpec {
  readonly label: string;
  readonly unit?: string;
  readonly scale?: Scale;
  /** The range shown until the user zooms. */
  readonly domain?: Interval | readonly number[];
  /** Of a count, whose ticks are whole numbers. */
  readonly isWhole?: boolean;
  /** Values that a fitted range always covers. */
  readonly include?: readonly number[];
}

/** A vertical line, a horizontal line or, with both coordinates, a point. */
export interface Marker {
  readonly x?: number;
  readonly y?: number;
  readonly label: string;
}

export interface Shade {
  readonly from: number;
  readonly to: number;
  readonly label: string;
}

export interface FigureProps {
  readonly title: string;
  /** Of the whole figure, in pixels. Without it the figure fills its container. */
  readonly height?: number;
  /** Newer curves are on their way. */
  readonly busy?: boolean;
  /** Shown in place of the curves. */
  readonly error?: string;
  readonly emptyText?: string;
}
