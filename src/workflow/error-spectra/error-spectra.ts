// From the settings and their files to the predicted and measured errors and sensitivities of a loop.
import { sum } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { meanOf } from '../../identify/estimate/trend.ts';
import { checkCase, type Loop, type LoopCase } from '../../verify/loop.ts';
import { recordSpectrum, type ErrorSpectrum } from '../../verify/spectra/error-spectrum.ts';
import { errorPredictor, whiteForceError } from '../../verify/spectra/predicted-error.ts';
import { sensitivityOverlays, type Overlay } from '../../verify/spectra/sensitivity-overlay.ts';
import { readDisturbance, readSensitivity, roleAt, type ReadFile } from './read-inputs.ts';
import { readRecord, type ReadRecord } from './read-record.ts';
import type { DisturbanceSettings, ErrorSpectraSettings, RecordSettings } from './settings.ts';

export interface RecordFacts {
  readonly file: string;
  readonly signals: string[];
  readonly sampleRateHz: number;
  readonly seconds: number;
}

export interface CaseSpectra<Spectrum, Compared> {
  readonly name: string;
  /** One for each axis; none where nothing can be predicted, as for an unstable loop. */
  readonly predicted: Spectrum[];
  /** None without a measured sensitivity, or for an unstable loop. */
  readonly sensitivity: Compared[];
}

/** With curves; `errorSpectraFigures` gives the same without. */
export interface ErrorSpectra<Spectrum = ErrorSpectrum, Compared = Overlay> {
  /** `null` stands for independent white forces of 1 per √Hz at the plant's inputs. */
  readonly disturbance: (RecordFacts & Pick<DisturbanceSettings, 'at'>) | null;
  readonly measuredError:
    (RecordFacts & { readonly axes: (Spectrum & { readonly mean: number })[] }) | null;
  readonly measuredSensitivity: { readonly file: string; readonly side: 'output' | 'input' } | null;
  readonly cases: CaseSpectra<Spectrum, Compared>[];
  readonly warnings: string[];
}

/** Of the energy of the loop's impulse response. */
const MOST_UNSETTLED = 0.01;
/** A prediction that is off by more than this factor suggests a slip in the units. */
const SUSPECT_RATIO = 30;

const factsOf = (file: string, { signals, sampleRateHz, samples }: ReadRecord): RecordFacts => ({
  file,
  signals,
  sampleRateHz,
  seconds: sum(samples.map(([first]) => first.length)) / sampleRateHz,
});

function measuredErrorOf(
  source: RecordSettings,
  record: ReadRecord,
): NonNullable<ErrorSpectra['measuredError']> {
  const axes = record.axes.map((axis, c) => {
    const experiments = record.samples.map((channels) => channels[c]);
    const mean = sum(experiments.map(meanOf)) / experiments.length;
    return { ...recordSpectrum(axis, experiments, record.sampleRateHz), mean };
  });
  return { ...factsOf(source.file, record), axes };
}

function unitWarnings({ disturbance, measuredError, cases }: ErrorSpectra): string[] {
  if (!disturbance || !measuredError) return [];
  return measuredError.axes.flatMap(({ axis, rms }) => {
    const ratios = cases.flatMap(({ predicted }) =>
      predicted.filter((one) => one.axis === axis && one.rms > 0).map((one) => rms / one.rms),
    );
    return ratios.length > 0 && ratios.every((by) => Math.max(by, 1 / by) > SUSPECT_RATIO)
      ? `The measured error of axis ${axis} is ${figure(ratios[0], 3)} times the predicted one: check that both records are in the plant's units. A signal can be scaled, as in 1e-9*e.`
      : [];
  });
}

/** Every file is read before anything is computed, so that a bad one is refused at once. */
export function errorSpectra(
  settings: ErrorSpectraSettings | undefined,
  loop: Loop,
  readFile: ReadFile,
): ErrorSpectra {
  const { disturbance: source, measuredError: error, measuredSensitivity: lines } = settings ?? {};
  const disturbance = source && readDisturbance(source, loop, readFile);
  const record =
    error && readRecord(readFile(error.file), error, roleAt('output', '--measured-error', loop));
  const sensitivity = lines && readSensitivity(lines, loop, readFile);
  const warnings = [disturbance, record, sensitivity].flatMap((one) => one?.warnings ?? []);
  const predict = disturbance && errorPredictor(disturbance, loop.discrete);

  const predictedOn = (one: LoopCase, peakHz: number): ErrorSpectrum[] => {
    if (!predict) return whiteForceError(one, loop.discrete, peakHz);
    if (disturbance.at === 'error' && !checkCase(one, disturbance.earlier).stable) {
      warnings.push(
        `The earlier controller is unstable on ${one.name}, so ${source.file} cannot have been recorded there: no error is predicted for it.`,
      );
      return [];
    }
    const { axes, unsettled } = predict(one);
    if (unsettled > MOST_UNSETTLED) {
      warnings.push(
        `${source.file} is short for the time that the loop takes to settle on ${one.name}, so the predicted error is rough: record for longer.`,
      );
    }
    return axes;
  };
  const cases = loop.cases.map((one) => {
    const { stable, sensitivityPeakHz } = checkCase(one, loop.discrete);
    return {
      name: one.name,
      predicted: stable ? predictedOn(one, sensitivityPeakHz) : [],
      sensitivity:
        stable && sensitivity ? sensitivityOverlays(one, loop.discrete, sensitivity) : [],
    };
  });
  const found = {
    disturbance: disturbance ? { ...factsOf(source.file, disturbance), at: source.at } : null,
    measuredError: record ? measuredErrorOf(error, record) : null,
    measuredSensitivity: sensitivity ? { file: lines.file, side: sensitivity.side } : null,
    cases,
    warnings,
  };
  return { ...found, warnings: [...new Set([...warnings, ...unitWarnings(found)])] };
}
