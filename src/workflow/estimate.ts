// Runs an `estimate` design file, and writes its response as a table.
import { InputError } from '../base/errors.ts';
import { median, range } from '../base/numbers.ts';
import { readInput } from '../formats/input.ts';
import { readDataFile } from '../formats/read-data-file.ts';
import { responseToCsv } from '../formats/response-csv.ts';
import { estimateResponse, type Estimate } from '../identify/estimate/estimate.ts';
import { estimateOptionsSchema } from '../identify/estimate/settings.ts';
import { buildResponse, type FrequencyResponse } from '../lti/frequency-response.ts';
import type { Model } from '../lti/state-space.ts';
import type { DesignFileOf, Source } from './design-file.ts';
import { gatherRecords } from './records/gather.ts';
import type { TextFile } from './results.ts';
import type { RunContext } from './run.ts';

/** By output, input and point. */
type Entries = number[][][];

export interface EstimateResult extends Omit<Estimate, 'response'> {
  readonly kind: 'estimate';
  readonly status: 'ok';
  /** The median coherence. */
  readonly value: number | null;
  readonly sampleRateHz: number;
  /** The names of the recorded channels. */
  readonly inputs: string[];
  readonly outputs: string[];
  readonly frequencyHz: number[];
  readonly real: Entries;
  readonly imag: Entries;
  readonly variance: Entries | null;
  readonly coherence: Entries | null;
}

function controllerModel(
  { file, table }: Source,
  context: RunContext,
): { model: Model; warnings: string[] } {
  const input = readInput(context.readFile(file), file, table);
  if (input.kind === 'model') return input;
  throw new InputError(`${file} is a ${input.kind}, but --controller takes a model.`);
}

export function runEstimate(design: DesignFileOf<'estimate'>, context: RunContext): EstimateResult {
  const { onProgress, shouldStop } = context;
  const twice = design.records.find(
    ({ file }, k, all) => all.findIndex((other) => other.file === file) < k,
  );
  if (twice) throw new InputError(`${twice.file} is given twice: name each experiment once.`);
  const controller = design.controller && controllerModel(design.controller, context);
  const files = design.records.map(({ file, name = file, table }) => {
    onProgress?.({ stage: `Reading ${file}` });
    return { name, file: readDataFile(context.readFile(file), name, table, { onProgress }) };
  });
  const { records, warnings } = gatherRecords(files, design, controller?.model);
  const options = estimateOptionsSchema.strip().parse(design);
  const { response, ...estimate } = estimateResponse(records, {
    ...options,
    onProgress,
    shouldStop,
  });

  const { outputs, inputs, values, variance, coherence } = response;
  const frequencyHz = Array.from(response.frequencyHz);
  const entries = (at: (index: number) => number): Entries =>
    range(outputs).map((i) =>
      range(inputs).map((j) => frequencyHz.map((_, k) => at((k * outputs + i) * inputs + j))),
    );
  const readingWarnings = [
    ...files.flatMap(({ file }) => file.warnings),
    ...(controller?.warnings ?? []),
  ];
  return {
    kind: 'estimate',
    status: 'ok',
    value: coherence ? median(coherence) : null,
    ...estimate,
    warnings: [...new Set([...readingWarnings, ...warnings, ...estimate.warnings])],
    sampleRateHz: records.sampleRateHz,
    inputs: records.inputs.map(({ name }) => name),
    outputs: records.outputs.map(({ name }) => name),
    frequencyHz,
    real: entries((index) => values[2 * index]),
    imag: entries((index) => values[2 * index + 1]),
    variance: variance ? entries((index) => variance[index]) : null,
    coherence: coherence ? entries((index) => coherence[index]) : null,
  };
}

export function estimatedResponse(result: EstimateResult): FrequencyResponse {
  const { frequencyHz, real, imag, variance, coherence } = result;
  const byPoint = (entries: Entries): Float64Array =>
    Float64Array.from(frequencyHz.flatMap((_, k) => entries.flat().map((entry) => entry[k])));
  return {
    ...buildResponse(frequencyHz, real.length, real[0].length, (k, i, j) => ({
      re: real[i][j][k],
      im: imag[i][j][k],
    })),
    ...(variance && { variance: byPoint(variance) }),
    ...(coherence && { coherence: byPoint(coherence) }),
  };
}

export function estimateFiles(result: EstimateResult): TextFile[] {
  const { inputs, outputs, sampleRateHz, remarks } = result;
  const notes = [
    `Estimated from ${[...inputs, ...outputs].join(', ')}, sampled at ${sampleRateHz} Hz.`,
    ...remarks,
  ];
  return [{ name: 'response.csv', text: responseToCsv(estimatedResponse(result), notes) }];
}
