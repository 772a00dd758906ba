// What the fit of one axis and the fit of several have in common.
import { smallest } from '../base/numbers.ts';
import { counted } from '../base/phrases.ts';
import type { Matrix } from '../linalg/matrix.ts';
import type { SampleTime, StateSpace } from '../lti/state-space.ts';
import { quotient, type Spectrum } from './lines.ts';
import type { FitOptions } from './options.ts';
import type { Section } from './sections.ts';
import { withNoise, type Measurement } from './trust.ts';

/** A search stops at this order unless a higher one is given. */
export const MAX_CHOSEN_ORDER = 60;
/** A slow pole up to this multiple of the lowest line can belong to the rigid body. */
export const RIGID_REACH = 10;
/** Up to this many lines, a search is repeated while the noise somewhere falls to this share. */
const FEW_LINES = 2000;
const LESS_NOISE = 0.5;
const NO_NOISE = 1e-4;

export interface Fitted<Time extends SampleTime = SampleTime> {
  readonly system: StateSpace<Time>;
  readonly delay: number;
}

/** The result of a search, in the scaled units of its measurement. */
export interface Found<Time extends SampleTime = SampleTime> {
  readonly model: Fitted<Time>;
  /** The best model that the search met at each order. */
  readonly others: readonly Fitted<Time>[];
  /** With the noise as it was last judged. */
  readonly measurement: Measurement;
  /** All poles but the integrators. */
  readonly sections: readonly Section[];
  /** Negative for zeros at the origin. */
  readonly integrators: number;
  /** `poles` are those of its friction and suspension. */
  readonly rigid: { readonly gain: Matrix; readonly poles: readonly Section[] } | null;
  /** The criterion's own choice. */
  readonly chosenOrder: number;
  readonly doubts: {
    readonly seemsUnstable: boolean;
    /** As `riseBeyondBand` gives it. */
    readonly rise: number;
    readonly isReversed?: boolean;
    readonly hasZeroBelowBand?: boolean;
  };
}

export interface Watch {
  readonly report: (stage: string) => void;
  readonly shouldStop: () => boolean;
}

/** The best model that a search has met at each order. It reports each new order. */
export class BestByOrder<Model> {
  readonly #best = new Map<number, { readonly model: Model; cost: number }>();
  readonly #report: Watch['report'];

  constructor(report: Watch['report']) {
    this.#report = report;
  }

  offer(order: number, model: Model, cost: number): void {
    const rival = this.#best.get(order);
    if (!rival) this.#report(`Fitting ${counted(order, 'state')}`);
    if (!rival || cost < rival.cost) this.#best.set(order, { model, cost });
  }

  /** Costs under other weights cannot be compared. */
  forgetCosts(): void {
    for (const entry of this.#best.values()) entry.cost = Infinity;
  }

  models(): Model[] {
    return [...this.#best.values()].map(({ model }) => model);
  }
}

export type Fitter = (measurement: Measurement, options: FitOptions, watch: Watch) => Found<null>;

/**
 * Where lines are few, the response's own bends pass for noise at first, and the scatter about a
 * model tells better. This gives the measurement with that noise, if it is clearly less somewhere.
 */
export function withLessNoise(
  measurement: Measurement,
  responsesAt: (omega: Float64Array) => Spectrum[],
): Measurement | undefined {
  const { omega } = measurement.entries[0];
  if (omega.length > FEW_LINES) return undefined;
  const model = responsesAt(omega);
  const next = withNoise(measurement, ({ values }, at) => quotient(values, model[at]));
  const shares = next.entries.map(({ noise }, at) =>
    smallest(
      noise.map((share, k) => (share + NO_NOISE) / (measurement.entries[at].noise[k] + NO_NOISE)),
    ),
  );
  return smallest(shares) < LESS_NOISE ? next : undefined;
}
