import { parseJson } from '../formats/json.ts';
import { decodeText } from '../formats/text.ts';

export const jsonIn = (file: string, bytes: Uint8Array): unknown =>
  parseJson(decodeText(bytes, file), file);

/** For a file that may be a run's result, or a model in any format. */
export const jsonIfNamedSo = (file: string, bytes: Uint8Array): unknown =>
  /\.json$/i.test(file) ? jsonIn(file, bytes) : undefined;
