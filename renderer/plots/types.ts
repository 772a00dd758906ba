import type { FrequencyResponse } from '../../src/lti/frequency-response.ts';
import type { Samples } from '../../src/plot/types.ts';

export type { AxisSpec, Interval, Samples, Scale } from '../../src/plot/types.ts';

export interface Trace {
  readonly id: string;
  readonly label: string;
  readonly role?: 'data' | 'model' | 'bound' | 'previous';
  /** An index into the palette. */
  readonly color?: number;
  /** Each sample is drawn as a dot, with or without the line. */
  readonly points?: 'joined' | 'alone';
}

export type Series = Trace & Samples;
export type ResponseTrace = Trace & { readonly response: FrequencyResponse };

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

  /** Newer curves are on their way. */
  readonly busy?: boolean;
  /** Shown in place of the curves. */
  readonly error?: string;
  readonly emptyText?: string;
}
