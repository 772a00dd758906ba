import type { GeneralizedPlant } from '../lti/generalized-plant.ts';
import type { Model } from '../lti/state-space.ts';
import { parseJson } from './json.ts';
import { parseModel } from './model-json.ts';
import { looksLikePlant, parsePlant } from './plant-json.ts';
import { readResponseTable, type ResponseTable, type TableOptions } from './response-table.ts';
import { decodeText } from './text.ts';

export type Input =
  | ({ readonly kind: 'response' } & ResponseTable)
  | { readonly kind: 'model'; readonly model: Model }
  | { readonly kind: 'plant'; readonly plant: GeneralizedPlant };

/** How many characters are examined to tell JSON from a table. */
const HEAD_LENGTH = 4096;

/** Also JSON behind comments, so that the complaint is about those. A table may begin "[Setup]". */
function looksLikeJson(text: string): boolean {
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  return /^(\{|\[\s*[[{\]])/.test(head.replace(/\/\*[^]*?\*\/|(\/\/|#|%).*/g, '').trimStart());
}

/** Reads a response table, a model or a generalized plant. The content decides, not the name. */
export function readInput(bytes: Uint8Array, name: string, options?: TableOptions): Input {
  const text = decodeText(bytes, name);
  if (!looksLikeJson(text)) return { kind: 'response', ...readResponseTable(text, name, options) };
  const value = parseJson(text, name);
  return looksLikePlant(value)
    ? { kind: 'plant', plant: parsePlant(value, name) }
    : { kind: 'model', model: parseModel(value, name) };
}
