// The gains of a design file, checked against the plant and the law.
import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { counted, figure } from '../../base/phrases.ts';
import { Matrix } from '../../linalg/matrix.ts';
import type { LawShape } from './law.ts';
import type { Plant } from './plant.ts';
import type { GainSettings } from './settings.ts';

interface EveryGain {
  readonly name: string;
  readonly from: 'disturbance' | 'initial-state';
  readonly to: 'state' | 'control';
  /** Picks and weighs rows of [x; u]. */
  readonly left: Matrix;
  /** Picks and weighs the disturbances or the initial states. */
  readonly right: Matrix;
  /** Zero where it is not minimized. */
  readonly weight: number;
  readonly atMost: number | null;
}

export interface PeakGain extends EveryGain {
  readonly kind: 'peak-to-peak';
  /** The last step that counts; infinite for all. */
  readonly horizon: number;
}

export interface BandGain extends EveryGain {
  readonly kind: 'h-infinity';
  readonly bandHz: readonly [number, number];
  readonly norm: 'largest-entry' | 'singular-value';
  readonly method: 'grid' | 'exact';
}

export type Gain = PeakGain | BandGain;

/** Any other gain is only reported. */
export const isUsed = ({ weight, atMost }: Gain): boolean => weight > 0 || atMost !== null;

/** A band may end this far past the Nyquist frequency, as a rounded figure does. */
const NYQUIST_ROUNDING = 1e-4;

function picker(
  weights: readonly number[] | undefined,
  count: number,
  what: string,
  field: string,
): Matrix {
  const factors = weights ?? range(count).map(() => 1);
  if (factors.length !== count) {
    throw new InputError(
      `${field} has ${counted(factors.length, 'entry', 'entries')}, but the plant has ${counted(count, what)}: give one for each.`,
    );
  }
  const kept = range(count).filter((k) => factors[k] > 0);
  if (kept.length === 0) throw new InputError(`${field} is all zero: make one entry positive.`);
  return Matrix.diagonal(factors).pickRows(kept);
}

function bandOf(
  given: readonly [number, number] | undefined,
  Ts: number,
  label: string,
): [number, number] {
  const nyquistHz = 0.5 / Ts;
  const [low, high] = given ?? [0, nyquistHz];
  if (high > nyquistHz * (1 + NYQUIST_ROUNDING) || low >= nyquistHz) {
    throw new InputError(
      `${label}: the band passes the Nyquist frequency of ${figure(nyquistHz, 6)} Hz: lower it, or shorten "Ts".`,
    );
  }
  if (low >= high)
    throw new InputError(`${label}: give "bandHz" as [low, high], with low below high.`);
  return [low, Math.min(high, nyquistHz)];
}

function gainOf(given: GainSettings, plant: Plant, shape: LawShape, label: string): Gain {
  const [n, m] = [plant.A.rows, plant.B.columns];
  const { to, weight = 0, atMost = null } = given;
  const from = given.kind === 'peak-to-peak' ? given.from : 'disturbance';
  const signals = Matrix.identity(n + m).slice(to === 'state' ? [0, n] : [n]);
  const left = picker(given.toWeights, signals.rows, to, `${label}: "toWeights"`).times(signals);
  const [count, source] = from === 'disturbance' ? [plant.R.columns, from] : [n, 'state'];
  const right = picker(given.fromWeights, count, source, `${label}: "fromWeights"`).T;
  const common = { from, to, left, right, weight, atMost };
  if (given.kind === 'peak-to-peak') {
    // The last control of a law that ends acts one step before its last state.
    const end = shape.isFinite ? shape.startSteps - (to === 'control' ? 1 : 0) : Infinity;
    if (shape.isFinite && (given.horizon ?? 0) > shape.startSteps)
      throw new InputError(
        `${label}: "horizon" passes the law's ${shape.startSteps} steps: shorten it.`,
      );
    const span = given.horizon === undefined ? '' : ` to step ${given.horizon}`;
    const name = given.name ?? `Peak ${from.replace('-', ' ')} to ${to}${span}`;
    return { kind: given.kind, name, ...common, horizon: Math.min(given.horizon ?? Infinity, end) };
  }
  if (shape.isFinite) {
    throw new InputError(
      `${label}: a finite-horizon law has no frequency response: remove this gain, or take a nearly time-invariant law.`,
    );
  }
  const bandHz = bandOf(given.bandHz, plant.Ts, label);
  const span = given.bandHz ? `, ${figure(bandHz[0])} to ${figure(bandHz[1])} Hz` : '';
  const {
    name = `H∞ disturbance to ${to}${span}`,
    norm = 'largest-entry',
    method = 'grid',
  } = given;
  return { kind: given.kind, name, ...common, bandHz, norm, method };
}

export function gainsOf(given: readonly GainSettings[], plant: Plant, shape: LawShape): Gain[] {
  if (given.every(({ weight, atMost }) => weight === undefined && atMost === undefined))
    throw new InputError('No gain is minimized or limited: give one a "weight" or an "atMost".');
  return given.map((one, k) => gainOf(one, plant, shape, `Gain ${k + 1}`));
}

/** The four peak-to-peak gains and the two H∞ gains, without weights. */
export function standardGains(plant: Plant, shape: LawShape): Gain[] {
  const signals = ['state', 'control'] as const;
  const peaks = (['initial-state', 'disturbance'] as const).flatMap((from) =>
    signals.map((to): GainSettings => ({ kind: 'peak-to-peak', from, to })),
  );
  const bands = shape.isFinite
    ? []
    : signals.map((to): GainSettings => ({ kind: 'h-infinity', to }));
  return [...peaks, ...bands].map((one) => gainOf(one, plant, shape, 'A standard gain'));
}
