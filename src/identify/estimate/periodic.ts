// Period averaging: whole periods in steady state need no window, and leak nothing.
import { InputError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { largest, range, sum } from '../../base/numbers.ts';
import { counted, figure } from '../../base/phrases.ts';
import { linesInBand, type Averaging, type Spectra } from './averaging.ts';
import { excitedLines, groupedLines } from './excited-lines.ts';
import { findPeriod } from './find-period.ts';
import { lineCount, powerAt } from './fourier.ts';
import { meanSpectrum, periodTransform, samplesRead } from './period-spectra.ts';
import { channelsOf, drivesOf, lengthsOf, type Channel, type Records } from './records.ts';
import type { EstimateOptions } from './settings.ts';
import {
  activeSpan,
  driftOf,
  fadingPeriods,
  transientPeriods,
  type Periods,
} from './steady-state.ts';
import { varianceOf } from './trend.ts';

/** The periods of two experiments count as one if they differ by less, in samples. */
const SAME_PERIOD = 0.5;
/** A drive is purely periodic if less than this share of its power does not repeat. */
const PURE = 1e-3;

const during = (channels: readonly Channel[], experiment: number): Float64Array[] =>
  channels.map(({ samples }) => samples[experiment]);

/** The period that the strongest drive of every experiment has, if they share one. */
export function commonPeriod(records: Records): number | undefined {
  const powers = drivesOf(records).map(({ samples }) => samples.map(varianceOf));
  let common: number | undefined;
  for (const e of lengthsOf(records).keys()) {
    const drives = during(drivesOf(records), e);
    const shares = powers.map((power) => power[e] / (sum(power) || 1));
    const period = findPeriod(
      drives[shares.indexOf(largest(shares))].subarray(...activeSpan(drives)),
    );
    if (period === undefined || Math.abs(period - (common ??= period)) >= SAME_PERIOD)
      return undefined;
  }
  return common;
}

function steadyPeriods(
  records: Records,
  experiment: number,
  period: number,
  skip: number | undefined,
): Periods & { skipped: number; recorded: number } {
  const drives = during(drivesOf(records), experiment);
  const [start, end] = activeSpan(drives);
  const recorded = Math.floor((end - start - samplesRead(period)) / period) + 1;
  if (recorded <= (skip ?? 0)) {
    throw new InputError(
      `A record of ${counted(end - start, 'sample')} is too short for a period of ${figure(period, 8)}${skip ? ` after skipping ${skip}: lower --skip` : ': check --period'}, or record for longer.`,
    );
  }
  const count = recorded - fadingPeriods(drives, { start, period, count: recorded });
  const signals = during(channelsOf(records), experiment);
  const skipped = Math.min(skip ?? transientPeriods(signals, { start, period, count }), count - 1);
  return { start: start + skipped * period, period, count: count - skipped, skipped, recorded };
}

/** Each drive's power, and that of its error, relative to its strongest line and summed over all. */
function linePowers(
  means: readonly (readonly ReturnType<typeof meanSpectrum>[])[],
  lines: number,
): [Float64Array, Float64Array] {
  const [power, noise] = [new Float64Array(lines), new Float64Array(lines)];
  for (const drive of means[0].keys()) {
    const ofDrive = means.map((experiment) => experiment[drive]);
    const own = power.map((_, k) => ofDrive.reduce((all, { mean }) => all + powerAt(mean, k), 0));
    const peak = largest(own) || 1;
    for (let k = 0; k < lines; k++) {
      power[k] += own[k] / peak;
      for (const one of ofDrive) noise[k] += one.noise[k] / peak;
    }
  }
  return [power, noise];
}

/**
 * The instrument is the drive's mean over the periods, so that the estimate is the ratio of mean spectra,
 * which noise on the input does not bias. Gives nothing if a noisy drive has fewer than `fewestLines` lines.
 */
export function periodAveraging(
  records: Records,
  period: number,
  options: EstimateOptions & Monitor,
  fewestLines: number,
): Averaging | undefined {
  const experiments = range(lengthsOf(records).length);
  const steady = experiments.map((e) => steadyPeriods(records, e, period, options.skip));
  const drifting = new Set<string>();
  const slopeOf = ({ name, samples }: Channel, e: number): number => {
    if ((options.detrend ?? 'linear') !== 'linear') return 0;
    const { slope, isSignificant } = driftOf(samples[e], steady[e]);
    if (slope === 0 || !(isSignificant || options.detrend)) return 0;
    drifting.add(name);
    return slope;
  };
  const signalsOf = (channels: readonly Channel[]): { samples: Float64Array; slope: number }[][] =>
    experiments.map((e) => channels.map((c) => ({ samples: c.samples[e], slope: slopeOf(c, e) })));

  const transform = periodTransform(period);
  const means = signalsOf(drivesOf(records)).map((drives, e) =>
    drives.map((drive) =>
      meanSpectrum(
        steady[e],
        (p, into) => transform(drive, steady[e], p, into),
        options.shouldStop,
      ),
    ),
  );
  const [power, noise] = linePowers(means, lineCount(period));
  const excited = excitedLines(power, noise, period);
  const isPure = sum(noise) * steady[0].count < PURE * sum(power);
  if (excited.length < (isPure ? 1 : fewestLines)) return undefined;
  const stepHz = records.sampleRateHz / period;
  const lines = linesInBand(excited, stepHz, options.bandHz);
  const groups = groupedLines(lines);

  const reader = (channels: readonly Channel[]): ((e: number, p: number) => Spectra) => {
    const signals = signalsOf(channels);
    const spectra = channels.map(() => new Float64Array(2 * lineCount(period)));
    return (e, p) => {
      signals[e].forEach((signal, c) => transform(signal, steady[e], p, spectra[c]));
      return spectra;
    };
  };
  const [readInputs, readOutputs] = [records.inputs, records.outputs].map(reader);
  const used = new Set(
    steady.map(
      ({ skipped, count, recorded }) => `${skipped + 1}–${skipped + count} of ${recorded}`,
    ),
  );
  const isDropped = options.skip === undefined && steady.some(({ skipped }) => skipped > 0);
  return {
    method: 'periodic',
    blockLength: period,
    blockCounts: steady.map(({ count }) => count),
    groups,
    overlapFactor: 1,
    remarks: [
      `The period is ${figure(period, 7)} samples (${figure(1 / stepHz)} s), with ${counted(excited.length, 'excited line')} from ${figure(excited[0] * stepHz)} to ${figure(excited[excited.length - 1] * stepHz)} Hz.`,
      `Periods ${[...used].join(', ')} were averaged${isDropped ? '; those before them hold a transient (--skip sets how many)' : ''}.`,
      ...(drifting.size > 0
        ? [`A steady drift was removed from ${[...drifting].join(', ')}.`]
        : []),
      ...(groups.length < lines.length
        ? [
            `Neighbouring lines were merged into ${groups.length}; a narrower --band keeps them apart.`,
          ]
        : []),
    ],
    spectraOf: (e, p) => ({
      instruments: means[e].map(({ mean }) => mean),
      inputs: readInputs(e, p),
      outputs: readOutputs(e, p),
    }),
  };
}
