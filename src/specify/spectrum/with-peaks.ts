import type { Peak, WeightSettings } from '../weight-settings.ts';

/** The goals with the peaks that were fitted to spectra, after their own. */
export const withSpectrumPeaks = <Goals extends WeightSettings>(
  goals: Goals,
  fits: readonly { readonly peaks: readonly Peak[] }[],
): Goals => ({ ...goals, peaks: [...(goals.peaks ?? []), ...fits.flatMap(({ peaks }) => peaks)] });
