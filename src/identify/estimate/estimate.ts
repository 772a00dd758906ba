// From time records to a frequency response, with its variance and coherence.
import { InputError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { range, sum } from '../../base/numbers.ts';
import { counted, figure } from '../../base/phrases.ts';
import { validated } from '../../formats/json.ts';
import { buildResponse, type FrequencyResponse } from '../../lti/frequency-response.ts';
import { crossSpectra, type Averaging, type CrossSpectra } from './averaging.ts';
import { chooseAveraging } from './choose-averaging.ts';
import { withKnownController } from './known-controller.ts';
import { estimateLine } from './line-estimate.ts';
import { checkedRecords, drivesOf, lengthsOf, namesOf, type Records } from './records.ts';
import { estimateOptionsSchema, type EstimateOptions } from './settings.ts';
import { FEWEST_FREEDOMS, showsInOutputs, uncertaintyOf, type Line } from './uncertainty.ts';

/** Noise excites a line unless its power there is below this share of its strong lines'. */
const EXCITED = 1e-4;
/** This many lines may be a hum, and do not count as the strong ones. */
const HUM_LINES = 8;
const GOOD_COHERENCE = 0.8;

export interface Estimate {
  /** Without variance and coherence if there was only one period per input. */
  readonly response: FrequencyResponse;
  readonly method: Averaging['method'];
  /** Samples in a segment or period. */
  readonly blockLength: number;
  /** Segments or periods, over all experiments. */
  readonly averages: number;
  readonly remarks: string[];
  readonly warnings: string[];
}

/** The points at which every drive has power. */
function poweredPoints(spectra: CrossSpectra, points: number, drives: number): number[] {
  const powers = range(points).map((point) => {
    const sums = spectra.at(point);
    return range(drives).map((j) => sums.get(j, j).re);
  });
  const floors = range(drives).map((j) => {
    const rising = Float64Array.from(powers, (power) => power[j]).sort();
    return EXCITED * rising[Math.max(points >> 1, points - 1 - HUM_LINES)];
  });
  return range(points).filter((point) => powers[point].every((power, j) => power >= floors[j]));
}

function loopRemark({ inputs, outputs, excitations = [], controller }: Records): string[] {
  if (outputs.length === 0) return ['Closed loop: G = K⁻¹(S⁻¹ − I), with the given controller.'];
  if (controller) {
    const missing = inputs.length === 0 ? 'input' : 'excitation';
    return [`Closed loop: G = H·S⁻¹, with the ${missing} found through the given controller.`];
  }
  return excitations.length > 0
    ? [`Closed loop: G = H·S⁻¹, from the responses to ${namesOf(excitations)}.`]
    : [];
}

/**
 * Estimates the plant by period averaging or Welch's method, in open or closed loop, from any number of
 * experiments. Lines that were not excited are left out. Fails on inputs that are unexcited or move together.
 */
export function estimateResponse(
  given: Records,
  { onProgress, shouldStop, ...settings }: EstimateOptions & Monitor = {},
): Estimate {
  const options = validated(estimateOptionsSchema, settings, 'The settings of the estimate');
  const monitor = { onProgress, shouldStop };
  const records = checkedRecords(given);
  const { controller, sampleRateHz } = records;
  const drives = drivesOf(records);
  const [inputs, outputs] = [drives.length, records.outputs.length || drives.length];
  const chosen = chooseAveraging(records, { ...options, ...monitor });
  const averaging = controller ? withKnownController(chosen, records, controller) : chosen;
  const { method, groups, blockLength } = averaging;
  const spectra = crossSpectra(averaging, 2 * inputs + outputs, inputs + 2, monitor);
  const { blocks } = spectra;

  const points =
    method === 'welch' && !options.bandHz
      ? poweredPoints(spectra, groups.length, inputs)
      : range(groups.length);
  const lines = points.flatMap((point): Line | [] => {
    const [line, group] = [estimateLine(spectra.at(point), inputs), groups[point]];
    const hz = ((sum(group) / group.length) * sampleRateHz) / blockLength;
    return line ? { ...line, hz, freedoms: blocks * group.length - inputs } : [];
  });
  if (2 * lines.length <= points.length) {
    throw new InputError(
      inputs > 1
        ? `${namesOf(drives)} are not independent in ${counted(lengthsOf(records).length, 'experiment')}, so their effects cannot be told apart: excite one input at a time, or use the signals of "excite --channels ${inputs}".`
        : `${drives[0].name} is not excited in the part of the record that was used: check --skip and --band.`,
    );
  }

  const hasScatter = blocks > inputs;
  const uncertainty = hasScatter ? uncertaintyOf(lines, averaging.overlapFactor) : undefined;
  const unseen = drives.find(
    (_, j) => method === 'welch' && uncertainty && !showsInOutputs(lines, uncertainty, j),
  );
  if (unseen) {
    throw new InputError(
      `${unseen.name} is not excited, or does not reach the outputs: its coherence with them is no more than chance. Check the choice of signals, or excite it harder.`,
    );
  }

  const [remarks, warnings] = [[...loopRemark(records), ...averaging.remarks], [] as string[]];
  if (method === 'welch' && drives === records.inputs && !controller)
    remarks.push('Taken as open loop. Under feedback this estimate is biased: give --excitation.');
  if (points.length < groups.length)
    remarks.push(
      `Left out ${counted(groups.length - points.length, 'line')} with next to no excitation; --band keeps all that it covers.`,
    );
  if (hasScatter && blocks - inputs < FEWEST_FREEDOMS)
    remarks.push('With so few averages, the noise level is taken over neighbouring lines.');
  if (lines.length < points.length)
    warnings.push(
      `Left out ${counted(points.length - lines.length, 'line')} at which the inputs are not independent.`,
    );
  if (!uncertainty)
    warnings.push(
      'One period shows no scatter, so there is no variance or coherence: record more.',
    );
  else if (uncertainty.coherence.every((value) => value < GOOD_COHERENCE))
    warnings.push(
      `The coherence is below ${figure(GOOD_COHERENCE)} at every line: check the choice of signals, or excite harder.`,
    );
  if (blocks < sum(averaging.blockCounts))
    warnings.push(
      `The estimate was cut short, after ${blocks} of ${sum(averaging.blockCounts)} averages.`,
    );

  const frequencyHz = lines.map(({ hz }) => hz);
  const response = buildResponse(frequencyHz, outputs, inputs, (k, i, j) => lines[k].G.get(i, j));
  return {
    response: { ...response, ...uncertainty },
    method,
    blockLength,
    averages: blocks,
    remarks,
    warnings,
  };
}
