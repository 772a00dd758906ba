import { sum } from '../../base/numbers.ts';
import { powerAt } from '../../identify/estimate/fourier.ts';
import type { Channel } from '../../identify/estimate/records.ts';
import { welchAveraging } from '../../identify/estimate/welch.ts';
import type { AmplitudeSpectrum } from './excess.ts';

const HANN_MEAN_SQUARE = 3 / 8;

/** The root of a record's one-sided power spectral density, by Welch's method: its unit per √Hz. */
export function amplitudeDensity(channel: Channel, sampleRateHz: number): AmplitudeSpectrum {
  const welch = welchAveraging({ sampleRateHz, inputs: [channel], outputs: [] }, {});
  const lines = welch.groups.flat();
  const powers = lines.map(() => 0);
  welch.blockCounts.forEach((count, experiment) => {
    for (let block = 0; block < count; block++) {
      const [spectrum] = welch.spectraOf(experiment, block).inputs;
      lines.forEach((line, k) => (powers[k] += powerAt(spectrum, line)));
    }
  });
  const unit = 2 / (sum(welch.blockCounts) * HANN_MEAN_SQUARE * welch.blockLength * sampleRateHz);
  return {
    frequencyHz: lines.map((line) => (line * sampleRateHz) / welch.blockLength),
    amplitude: powers.map((power) => Math.sqrt(unit * power)),
  };
}
