import { figure } from '../base/phrases.ts';
import type { SampleTime } from './state-space.ts';

/** A sample time typed to a few digits still names the same rate. */
const SAME_RATE = 1e-4;

export const isSameSampleTime = (a: SampleTime, b: SampleTime, tolerance = SAME_RATE): boolean =>
  a === null || b === null ? a === b : Math.abs(a / b - 1) <= tolerance;

export const describeSampleTime = (Ts: SampleTime | undefined, digits = 7): string =>
  Ts ? `sampled at ${figure(1 / Ts, digits)} Hz` : 'continuous';
