import type { EstimateOptions } from './settings.ts';

export function meanOf(samples: Float64Array): number {
  let total = 0;
  for (let n = 0; n < samples.length; n++) total += samples[n];
  return total / samples.length;
}

export function varianceOf(samples: Float64Array): number {
  const mean = meanOf(samples);
  let total = 0;
  for (let n = 0; n < samples.length; n++) total += (samples[n] - mean) ** 2;
  return total / samples.length;
}

/** Writes the samples less their mean, or less their least-squares line, to the start of `result`. */
export function detrend(
  samples: Float64Array,
  kind: NonNullable<EstimateOptions['detrend']>,
  result: Float64Array,
): void {
  const count = samples.length;
  const [mean, middle] = [kind === 'none' ? 0 : meanOf(samples), (count - 1) / 2];
  let moment = 0;
  if (kind === 'linear')
    for (let n = 0; n < count; n++) moment += (n - middle) * (samples[n] - mean);
  const slope = (12 * moment) / (count * (count * count - 1));
  for (let n = 0; n < count; n++) result[n] = samples[n] - mean - slope * (n - middle);
}
