// Where to begin, for a user who has given nothing but the plant.
import { ascending, clamp, largest, smallest, toHz } from '../base/numbers.ts';
import { abs } from '../linalg/complex.ts';
import { bilinearToContinuous } from '../lti/bilinear.ts';
import { isDiscrete, poles, type Model } from '../lti/state-space.ts';
import { attempt } from '../base/errors.ts';
import { decimalStep } from '../plot/ticks.ts';
import type { Target } from './design-file.ts';

export interface KnownCase {
  readonly model: Model;
  /** Where the model rests on a measurement. */
  readonly bandHz?: readonly [number, number];
}

/** The share of a period of the bandwidth that the delay may take: 12°. */
const DELAY_SHARE = 1 / 30;
/** How far the bandwidth stays below a resonance and below the last measured line. */
const [BELOW_RESONANCE, BELOW_LAST_LINE] = [4, 8];
const RESONANT_DAMPING = 0.2;
const SAMPLES_PER_PERIOD = 40;
/** Poles below this share of the fastest are the rigid body. */
const AT_ORIGIN = 1e-6;
const WITHOUT_ANY_CLUE_HZ = 10;

function bandwidthFor({ model: { system, delay }, bandHz }: KnownCase): number {
  const all = poles((isDiscrete(system) && attempt(() => bilinearToContinuous(system))) || system);
  const dynamic = all.filter((pole) => abs(pole) > AT_ORIGIN * largest(all.map(abs)));
  const modesHz = dynamic
    .filter((pole) => pole.im > 0 && -pole.re < RESONANT_DAMPING * abs(pole))
    .map((pole) => toHz(abs(pole)))
    .sort(ascending);
  // Without a rigid body, the lowest modes are the suspension, which the loop is to reach beyond.
  const flexibleHz = dynamic.length < all.length ? modesHz : modesHz.slice(system.D.rows);
  const limit = smallest([
    DELAY_SHARE / ((delay ?? 0) + (system.Ts ?? 0)),
    smallest(flexibleHz) / BELOW_RESONANCE,
    (bandHz?.[1] ?? Infinity) / BELOW_LAST_LINE,
  ]);
  if (limit < Infinity) return bandHz ? clamp(limit, bandHz[0], bandHz[1]) : limit;
  return dynamic.length > 0
    ? BELOW_RESONANCE * toHz(smallest(dynamic.map(abs)))
    : WITHOUT_ANY_CLUE_HZ;
}

/** A bandwidth that the delay, the resonances and the measured band allow, and a sample rate to suit. */
export function suggestSettings(cases: readonly KnownCase[]): {
  goals: { bandwidthHz: number[] };
  target: Target;
} {
  const bandwidthHz = Number(smallest(cases.map(bandwidthFor)).toPrecision(2));
  const Ts = cases.map(({ model }) => model.system.Ts).find((time) => time !== null);
  const lastLineHz = largest(cases.map(({ bandHz }) => bandHz?.[1] ?? 0));
  const sampleRateHz = Ts
    ? 1 / Ts
    : decimalStep(Math.max(SAMPLES_PER_PERIOD * bandwidthHz, 2 * lastLineHz));
  return { goals: { bandwidthHz: [bandwidthHz] }, target: { sampleRateHz } };
}
