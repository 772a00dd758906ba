// A model's error is taken from its matrices as they are handed out, not from the search's own figures.
import { sum, toHz } from '../base/numbers.ts';
import { systemResponse } from '../lti/sweep.ts';
import { normByLine, type Channels } from './channels.ts';
import type { Fitted } from './found.ts';
import { delayedIntegrators, magnitudeAt, product, squaredNorm, type Spectrum } from './lines.ts';

/** Data minus model, for each entry, with the delay taken out of both. */
export function residualsOf({ entries }: Channels, { system, delay }: Fitted): Spectrum[] {
  const { omega } = entries[0];
  const model = systemResponse(system, omega.map(toHz)).values;
  const advance = delayedIntegrators(omega, -delay);
  return entries.map(({ values }, at) => {
    const residual = product(values, advance);
    for (let i = 0; i < residual.length; i++)
      residual[i] -= model[2 * ((i >> 1) * entries.length + at) + (i & 1)];
    return residual;
  });
}

/** The Frobenius norm of the error at each line. */
export function missesOf(channels: Channels, model: Fitted): Float64Array {
  const residuals = residualsOf(channels, model);
  return normByLine(channels, (_, k, at) => magnitudeAt(residuals[at], k));
}

export function relativeErrorOf(channels: Channels, misses: Float64Array): number {
  const sizes = normByLine(channels, ({ values }, k) => magnitudeAt(values, k));
  return Math.sqrt(sum(misses.map((miss, k) => (miss / sizes[k]) ** 2)) / misses.length);
}

export const overallErrorOf = (channels: Channels, misses: Float64Array): number =>
  Math.sqrt(squaredNorm(misses) / sum(channels.entries.map(({ values }) => squaredNorm(values))));
