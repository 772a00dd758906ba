// What a model's unknowns, and its behaviour outside the band, must earn in misfit.
import { clamp, largest, sum } from '../base/numbers.ts';
import { highest, lineAt, magnitudeAt, type NoisyLines, type Spectrum } from './lines.ts';
import type { Problem } from './problem.ts';
import { isUnstable, totalOrder, type Section } from './sections.ts';

/** A relative error this small counts as none. */
const EXACT = 1e-4;
/**
 * Where lines scatter, neighbours also share errors, from friction and leakage, that no scatter
 * shows. Errors up to this multiple of the noise, and this share of the response, are let pass.
 */
const SHARED_ERROR = { perNoise: 2, most: 0.05 };
/** For the same reason each channel counts as at most this many independent numbers. */
const MAX_INDEPENDENT = 300;
/** Beyond the band, the gain may reach this multiple of the largest in the top octave. */
const TOLERATED_RISE = 1.5;
const PROBES_BEYOND = [1.2, 1.5, 2, 3, 5, 10, 100];
/** What it costs, in unknowns, to rise by a factor e above the band and to have an unstable pole. */
const RISE_PRICE = 3;
const UNSTABLE_PRICE = 3;
/** A misfit above this multiple of the noise's own leaves something to be found. */
const ABOVE_NOISE = 1.5;

/** A move must gain this much of the score, so that a search cannot circle. */
export const MIN_GAIN = 0.5;

/** A model's largest gain above the band, as a multiple of the tolerated one, in its worst channel. */
export function riseBeyondBand(
  channels: readonly NoisyLines[],
  sections: readonly Section[],
  responsesAt: (omega: Float64Array) => Spectrum[],
): number {
  const top = highest(channels[0]);
  const poles = sections.map(({ omega }) => omega).filter((omega) => omega > top);
  const probes = Float64Array.from([...PROBES_BEYOND.map((factor) => factor * top), ...poles]);
  const rises = responsesAt(probes).map((response, i) => {
    const topOctave = largest(channels[i].size.subarray(lineAt(channels[i], top / 2)));
    return largest(probes.map((_, k) => magnitudeAt(response, k))) / topOctave;
  });
  return largest(rises) / TOLERATED_RISE;
}

/** The price, in unknowns, of unstable poles and of a rise beyond the band. */
export const priceOfPoles = (sections: readonly Section[], rise: number): number =>
  RISE_PRICE * Math.log(Math.max(1, rise)) +
  UNSTABLE_PRICE * totalOrder(sections.filter(isUnstable));

/** The misfit of errors that are a given share of the response at each level of noise. */
const misfitOf = (channels: readonly Problem[], errorAt: (noise: number) => number): number =>
  sum(
    channels.map(({ noise, size, weights }) =>
      sum(noise.map((share, k) => (errorAt(share) * size[k] * weights[k]) ** 2)),
    ),
  );

export interface Criterion {
  /** Lower is better. `surcharge` is in unknowns. */
  score(cost: number, unknowns: number, surcharge?: number): number;
  /** Whether no further pole could pay for itself. */
  isExact(cost: number): boolean;
  isAboveNoise(misfit: number): boolean;
  /** The fall in cost that pays for so many further unknowns. */
  worth(cost: number, unknowns: number): number;
}

/**
 * The Bayesian information criterion for noise of unknown level, with a correction for few lines.
 * A floor under the misfit ends the search on noise-free data, and on errors no model should follow.
 * The eager form takes the errors of all lines for independent, and so accepts fainter modes.
 */
export function informationCriterion(
  channels: readonly Problem[],
  { eager = false } = {},
): Criterion {
  const numbers = channels.length * channels[0].target.length;
  const independent = eager ? numbers : Math.min(numbers, channels.length * MAX_INDEPENDENT);
  const perNoise = eager ? 1 : SHARED_ERROR.perNoise;
  const floor = misfitOf(channels, (noise) => clamp(perNoise * noise, EXACT, SHARED_ERROR.most));
  const noiseMisfit = misfitOf(channels, (noise) => noise);
  const price = Math.log(MAX_INDEPENDENT);
  const isExact = (cost: number): boolean => independent * Math.log1p(cost / floor) < price;
  return {
    isExact,
    isAboveNoise: (misfit) => !isExact(misfit) && misfit > ABOVE_NOISE * noiseMisfit,
    worth: (cost, unknowns) => (cost + floor) * Math.expm1((price * unknowns) / independent),
    score(cost, unknowns, surcharge = 0) {
      const crowding = numbers / Math.max(1, numbers - unknowns - 1);
      return independent * Math.log(cost + floor) + price * (crowding * unknowns + surcharge);
    },
  };
}
