// Limits that a design must keep, whatever that costs in γ. They are plain JSON in the user's units.
import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { limits as sizeLimits } from '../base/limits.ts';
import { counted } from '../base/phrases.ts';
import { intervalOf } from '../lti/interpolate.ts';

/** With L = G·K: S = (I + L)⁻¹ and T = I − S. */
export const boundedResponses = ['S', 'T', 'SG', 'KS', 'L'] as const;
export type BoundedResponse = (typeof boundedResponses)[number];

/** What the search for the highest bandwidth keeps in the window, unless told otherwise. */
export const USUAL_PEAK_DB = 6;

const MAX_BOUNDS = 32;
const MAX_CORNERS = 1000;
/** Beyond this, the squares of a gain would leave double precision. */
const WIDEST_DB = 1000;

const channel = z.int().min(1).max(sizeLimits.channels);

export const responseBoundSchema = z.strictObject({
  response: z.enum(boundedResponses),
  /** Output and input, counted from 1. Without it, the largest singular value is bounded. */
  entry: z.tuple([channel, channel]).optional(),
  /** The corners of the bound, which holds from the first to the last. */
  points: z
    .array(
      z.strictObject({ hz: z.number().positive(), db: z.number().min(-WIDEST_DB).max(WIDEST_DB) }),
    )
    .min(1)
    .max(MAX_CORNERS)
    .refine(
      (points) => points.every(({ hz }, k) => k === 0 || hz > points[k - 1].hz),
      'must rise in frequency',
    ),
});

export const decayRateSchema = z.number().positive();

export const hardLimitsSchema = z.strictObject({
  maxSensitivityDb: z.number().positive().max(WIDEST_DB).optional(),
  /** Up and down, on each axis with the others closed. */
  minGainMarginDb: z.number().positive().max(WIDEST_DB).optional(),
  minPhaseMarginDegrees: z.number().positive().lt(180).optional(),
  /** In 1/s: every mode of the loop dies out at least as fast as e^(−rate·t). */
  minDecayRate: decayRateSchema.optional(),
  bounds: z.array(responseBoundSchema).max(MAX_BOUNDS).optional(),
});

export type ResponseBound = z.output<typeof responseBoundSchema>;
export type HardLimits = z.output<typeof hardLimitsSchema>;

const figureKinds = [
  'maxSensitivityDb',
  'minGainMarginDb',
  'minPhaseMarginDegrees',
  'minDecayRate',
] as const;

export type HardLimit =
  | { readonly kind: (typeof figureKinds)[number]; readonly limit: number }
  | ({ readonly kind: 'bound' } & ResponseBound);

export const listedLimits = (limits: HardLimits = {}): HardLimit[] => [
  ...figureKinds.flatMap((kind) => {
    const limit = limits[kind];
    return limit === undefined ? [] : { kind, limit };
  }),
  ...(limits.bounds ?? []).map((bound) => ({ kind: 'bound' as const, ...bound })),
];

/** The bound in dB: straight lines over log frequency. It is infinite outside its band. */
export function boundAt(points: ResponseBound['points']): (hz: number) => number {
  const cornersHz = points.map(({ hz }) => hz);
  return (hz) => {
    if (hz < cornersHz[0] || hz > cornersHz[points.length - 1]) return Infinity;
    if (points.length === 1) return points[0].db;
    const k = intervalOf(cornersHz, hz);
    const [from, to] = [points[k], points[k + 1]];
    return from.db + ((to.db - from.db) * Math.log(hz / from.hz)) / Math.log(to.hz / from.hz);
  };
}

/** As it is typed after `--limit`. */
export const boundText = ({ response, entry, points }: ResponseBound): string =>
  `${response}${entry ? `[${entry.join(',')}]` : ''}:${points.map(({ hz, db }) => `${hz}=${db}`).join(',')}`;

export function requireBoundsFit(
  { bounds = [] }: HardLimits,
  axes: number,
  nyquistHz: number,
): void {
  for (const bound of bounds) {
    if (bound.entry?.some((index) => index > axes)) {
      throw new InputError(
        `The limit ${boundText(bound)} names an entry that a plant of ${counted(axes, 'axis', 'axes')} lacks: count outputs and inputs from 1 to ${axes}.`,
      );
    }
    if (bound.points.some(({ hz }) => hz > nyquistHz)) {
      throw new InputError(
        `The limit ${boundText(bound)} reaches beyond the Nyquist frequency: end it at ${nyquistHz} Hz or below.`,
      );
    }
  }
}
