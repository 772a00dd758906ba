// Measured error spectra become peaks of the error weight (thesis 9.5.2).
import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { counted, figure } from '../../base/phrases.ts';
import { readInput, type Input } from '../../formats/input.ts';
import { shortList } from '../../formats/refusals.ts';
import { abs } from '../../linalg/complex.ts';
import { responseEntry } from '../../lti/frequency-response.ts';
import { interpolateEntry } from '../../lti/interpolate.ts';
import { modelResponse } from '../../lti/sweep.ts';
import { goalsPerAxis } from '../../specify/goals.ts';
import { excessOver, type AmplitudeSpectrum } from '../../specify/spectrum/excess.ts';
import { fitPeaks, NOTABLE_DB, type PeakFit } from '../../specify/spectrum/fit-peaks.ts';
import { withSpectrumPeaks } from '../../specify/spectrum/with-peaks.ts';
import { axisCount } from '../design-checks.ts';
import type { DesignFileOf } from '../design-file.ts';
import type { PlantCase } from '../plant-case.ts';
import { readSpectra } from './read-spectra.ts';
import { usualBand, type SpectrumSource } from './settings.ts';

/** The weight that one axis got from one spectrum. */
export interface SpectrumWeight extends PeakFit {
  readonly file: string;
  readonly signal: string;
  /** Counted from 1. */
  readonly axis: number;
  readonly bandHz: [number, number];
}

export interface SpectrumWeights {
  /** The design's own, with the fitted peaks among theirs. */
  readonly goals: DesignFileOf<'design'>['goals'];
  readonly spectra?: SpectrumWeight[];
  readonly warnings: string[];
}

const [DEFAULT_ORDER, DEFAULT_DEPTH_DB] = [6, 20];
/** The share of the sample rate that a peak stays below. */
const HIGHEST_PEAK = 0.4;

/** |Sᵢᵢ| at the given frequencies: NaN where it is not known. */
function sensitivityGains(
  input: Input,
  name: string,
  [axis, axes]: readonly [number, number],
  frequencyHz: readonly number[],
): number[] {
  if (input.kind === 'plant')
    throw new InputError(
      `${name} is a generalized plant: give the sensitivity as a response or a model.`,
    );
  const response =
    input.kind === 'model' ? modelResponse(input.model, frequencyHz) : input.response;
  const { outputs, inputs, frequencyHz: lines } = response;
  if (outputs !== inputs || (outputs !== 1 && outputs !== axes)) {
    throw new InputError(
      `${name} is ${outputs}×${inputs}, but the plant has ${counted(axes, 'axis', 'axes')}: give the sensitivity of one axis, or of all.`,
    );
  }
  const i = outputs > 1 ? axis : 0;
  const highestHz =
    input.kind === 'model' ? 0.5 / (input.model.system.Ts ?? 0) : lines[lines.length - 1];
  return frequencyHz.map((hz, k) => {
    if (hz < lines[0] || hz > highestHz) return NaN;
    return abs(
      input.kind === 'model'
        ? responseEntry(response, k, i, i)
        : interpolateEntry(response, hz, i, i),
    );
  });
}

/** The error that there would have been without the loop, where its sensitivity is known. */
function disturbance(
  { frequencyHz, amplitude }: AmplitudeSpectrum,
  gains: number[],
): AmplitudeSpectrum {
  const known = range(gains.length).filter((k) => gains[k] > 0 && gains[k] < Infinity);
  return {
    frequencyHz: known.map((k) => frequencyHz[k]),
    amplitude: known.map((k) => amplitude[k] / gains[k]),
  };
}

function fitted(
  spectrum: AmplitudeSpectrum,
  source: SpectrumSource,
  bandwidthHz: number | undefined,
  sampleRateHz: number,
): PeakFit & Pick<SpectrumWeight, 'bandHz'> {
  const { order = DEFAULT_ORDER, depthDb = DEFAULT_DEPTH_DB, level } = source;
  const band = source.bandHz ?? (bandwidthHz && usualBand([bandwidthHz]));
  if (!band) {
    throw new InputError(
      `With --bandwidth max, the band of ${source.file} cannot follow from the bandwidth: give --spectrum-band.`,
    );
  }
  const [low, high] = band;
  const inBand = spectrum.frequencyHz.filter(
    (hz) => hz >= low && hz <= Math.min(high, HIGHEST_PEAK * sampleRateHz),
  );
  if (inBand.length < 2) {
    throw new InputError(
      `${source.file} has no lines from ${figure(low)} to ${figure(high)} Hz${source.sensitivity ? ' at which the sensitivity is known' : ''}: check the unit of its frequencies or times, or change --spectrum-band.`,
    );
  }
  const bandHz: [number, number] = [inBand[0], inBand[inBand.length - 1]];
  return {
    bandHz,
    ...fitPeaks(excessOver(spectrum, bandHz, level), Math.floor(order / 2), depthDb),
  };
}

/** A file's one channel goes to its `axis`, or to all; one channel per axis goes to each in turn. */
export function spectrumWeights(
  { goals, target, spectra: sources }: DesignFileOf<'design'>,
  cases: readonly PlantCase[],
  readFile: (file: string) => Uint8Array,
): SpectrumWeights {
  if (!sources) return { goals, warnings: [] };
  const count = axisCount(cases);
  const { bandwidthHz } = goals;
  const aims = bandwidthHz === 'max' ? [] : goalsPerAxis({ bandwidthHz }, count);
  const { sampleRateHz } = target;
  const warnings: string[] = [];
  const spectra = sources.flatMap((source) => {
    const { file, sensitivity } = source;
    if ((source.axis ?? 1) > count)
      throw new InputError(
        `${file} is for axis ${String(source.axis)}, but the plant has ${counted(count, 'axis', 'axes')}.`,
      );
    const axes = source.axis ? [source.axis - 1] : range(count);
    const { channels, warnings: guesses } = readSpectra(readFile(file), source);
    if (channels.length !== 1 && channels.length !== axes.length) {
      const names = [...new Set(channels.map(({ name }) => name))];
      throw new InputError(
        `${file} has ${counted(channels.length, 'signal')} for ${counted(axes.length, 'axis', 'axes')}: ${names.length > 0 ? `choose from ${shortList(names, 'or')} with --spectrum-signal` : 'give a file with the error in it'}.`,
      );
    }
    const loop =
      sensitivity && readInput(readFile(sensitivity.file), sensitivity.file, sensitivity.table);
    warnings.push(...guesses, ...(loop?.warnings ?? []));
    return axes.map((axis, k): SpectrumWeight => {
      const error = channels[channels.length > 1 ? k : 0];
      const gains =
        loop && sensitivityGains(loop, sensitivity.file, [axis, count], error.frequencyHz);
      const fit = fitted(
        gains ? disturbance(error, gains) : error,
        source,
        aims.at(axis)?.bandwidthHz,
        sampleRateHz,
      );
      if (fit.peaks.length === 0) {
        warnings.push(
          `${file}: nothing in ${error.name} stands out by ${NOTABLE_DB} dB from ${figure(fit.bandHz[0])} to ${figure(fit.bandHz[1])} Hz, so the weight is unchanged: widen --spectrum-band, or give a lower --spectrum-level.`,
        );
      }
      const peaks = fit.peaks.map((peak) => ({ axis: axis + 1, ...peak }));
      return { file, signal: error.name, axis: axis + 1, ...fit, peaks };
    });
  });
  return { goals: withSpectrumPeaks(goals, spectra), spectra, warnings };
}
