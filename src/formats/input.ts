import type { FrequencyResponse } from '../lti/frequency-response.ts';
import type { GeneralizedPlant } from '../lti/generalized-plant.ts';
import { channels, inputCount, outputCount, type Model } from '../lti/state-space.ts';
import { hasObjectBelowText, parseJson, validated } from './json.ts';
import { parseModel } from './model-json.ts';
import { looksLikePlant, parsePlant } from './plant-json.ts';
import { formatOf, readDataFile } from './read-data-file.ts';
import { tableOptionsSchema, type TableLayout, type TableOptions } from './response-table.ts';
import { refuseTimeRecords, sheetInput, tableInput } from './table-input.ts';
import { Reading } from './table/reading.ts';
import { asSingleBytes, decodeLine, decodeText } from './text.ts';
import { chooseInput } from './variables/choose-input.ts';
import { readSheets } from './xlsx/workbook.ts';
import { zipEntries } from './zip.ts';

export { ChoiceNeeded, HoldsTimeRecords } from './refusals.ts';

/** `warnings` holds every guess, and each names the file. */
export type Input = { readonly warnings: string[] } & (
  | {
      readonly kind: 'response';
      readonly response: FrequencyResponse;
      /** `null` unless it was a text table or a sheet. */
      readonly layout: TableLayout | null;
    }
  | { readonly kind: 'model'; readonly model: Model }
  | { readonly kind: 'plant'; readonly plant: GeneralizedPlant }
);

/** How many characters are examined to tell JSON from a table. */
const HEAD_LENGTH = 4096;

/** Also JSON behind comments, so that the complaint is about those. A table may begin "[Setup]". */
function looksLikeJson(text: string): boolean {
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  return /^(\{|\[\s*[[{\]])/.test(head.replace(/\/\*[^]*?\*\/|(\/\/|#|%).*/g, '').trimStart());
}

function textInput(bytes: Uint8Array, reading: Reading): Input {
  const { name, warnings, options } = reading;
  const narrow = asSingleBytes(bytes, name);
  if (!looksLikeJson(decodeLine(narrow.subarray(0, HEAD_LENGTH))))
    refuseTimeRecords(narrow, reading);
  const text = decodeText(bytes, name);
  try {
    if (!looksLikeJson(text)) return tableInput(text, reading);
  } catch (error) {
    // Below a title, JSON passes for a table at first. Its own complaint names the cause.
    if (!hasObjectBelowText(text) || !/\}[\s`]*$/.test(text.slice(-HEAD_LENGTH))) throw error;
  }
  const value = parseJson(text, name);
  if (options.variable !== undefined) reading.warn('JSON has no variables: left out --variable');
  return looksLikePlant(value)
    ? { kind: 'plant', plant: parsePlant(value, name), warnings }
    : { kind: 'model', model: parseModel(value, name), warnings };
}

function oneEntry(whole: Input, [output, input]: readonly number[], reading: Reading): Input {
  if (whole.kind === 'plant')
    throw reading.question('a generalized plant is read whole: remove --entry');
  const [outputs, inputs] =
    whole.kind === 'model'
      ? [outputCount(whole.model.system), inputCount(whole.model.system)]
      : [whole.response.outputs, whole.response.inputs];
  if (output > outputs || input > inputs)
    throw reading.question(
      `the ${outputs}×${inputs} ${whole.kind} has no entry ${output},${input}: correct --entry`,
    );
  if (whole.kind === 'model') {
    const system = channels(whole.model.system, [output - 1], [input - 1]);
    return { ...whole, model: { ...whole.model, system } };
  }
  const { frequencyHz, values, variance, coherence } = whole.response;
  const place = (output - 1) * inputs + input - 1;
  const picked = (all: Float64Array, size: number): Float64Array =>
    all.filter((_, k) => Math.floor(k / size) % (outputs * inputs) === place);
  const response = {
    frequencyHz,
    outputs: 1,
    inputs: 1,
    values: picked(values, 2),
    ...(variance && { variance: picked(variance, 1) }),
    ...(coherence && { coherence: picked(coherence, 1) }),
  };
  return { ...whole, response };
}

function wholeInput(bytes: Uint8Array, reading: Reading): Input {
  const { name, options } = reading;
  const format = formatOf(bytes, name);
  if (format === 'text') return textInput(bytes, reading);
  if (format === 'xlsx') return sheetInput(readSheets(zipEntries(bytes, name), name), reading);
  return chooseInput(readDataFile(bytes, name, options), reading);
}

/**
 * Reads a response, a model or a generalized plant. The content decides, not the name. Throws
 * `ChoiceNeeded` where an option must settle how, and `HoldsTimeRecords` for signals in time.
 */
export function readInput(bytes: Uint8Array, name: string, options: TableOptions = {}): Input {
  const reading = new Reading(name, validated(tableOptionsSchema, options, `Options for ${name}`));
  const input = wholeInput(bytes, reading);
  return reading.options.entry ? oneEntry(input, reading.options.entry, reading) : input;
}
