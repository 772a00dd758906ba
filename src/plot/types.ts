/** Drawings are cached by the identity of these arrays: replace them, never change them. */
export interface Samples {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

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
