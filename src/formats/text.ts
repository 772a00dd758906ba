import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';

/** How much of the start of a file is examined to tell its kind. */
const HEAD_BYTES = 4096;
const EXPORT_A_TABLE = 'export the data as a text table (CSV), or the model as JSON';

/** Each pattern is matched against the first bytes, one character per byte. */
/* eslint-disable no-control-regex -- signatures are made of control bytes */
const OTHER_KINDS: readonly (readonly [signature: RegExp, kind: string, cure?: string])[] = [
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB MAT file'],
  [/^\x89HDF/, 'an HDF5 file'],
  [/^\x93NUMPY/, 'a NumPy array (npy)'],
  [/^PK\x03\x04/, 'a workbook or other zip archive (xlsx, ods, npz)'],
  [/^\xd0\xcf\x11\xe0/, 'an old or encrypted Excel workbook', 'save it as plain xlsx or CSV'],
  [/^%PDF-/, 'a PDF document'],
  [/^\x1f\x8b/, 'a gzip archive', 'unpack it first'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, 'UTF-32 text', 'save it as UTF-8'],
];
const CONTROL_CHARACTER = /[\0-\x08\x0e-\x1f]/;
/* eslint-enable no-control-regex */
const DOS_END_OF_FILE = '\x1a';

/** Bytes 0x80 to 0x9f of Windows-1252. Some Node versions decode them as Latin-1 controls. */
const WINDOWS_PUNCTUATION = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

type Utf16 = 'utf-16le' | 'utf-16be';

export function markedUtf16(head: Uint8Array): Utf16 | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  return head[0] === 0xfe && head[1] === 0xff ? 'utf-16be' : undefined;
}

/** Without a byte-order mark, UTF-16 shows as a zero in every other byte. */
function unmarkedUtf16(head: Uint8Array): Utf16 | undefined {
  const [even, odd] = [0, 1].map(
    (parity) => head.filter((byte, at) => byte === 0 && at % 2 === parity).length,
  );
  if (Math.abs(even - odd) <= head.length / 4) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decodedStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

const decodedAsWindows1252 = (bytes: Uint8Array): string =>
  new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/^ï»¿/, '')
    .replace(/[\x80-\x9f]/g, (control) => WINDOWS_PUNCTUATION[control.charCodeAt(0) - 0x80]);

/** Ends every line with "\n", and drops byte-order marks, also those left by joining files. */
export const withPlainLineEnds = (text: string): string =>
  text.replace(/\r\r?\n|[\r\x85\u2028\u2029]/g, '\n').replaceAll('\ufeff', '');

const LENIENT_UTF8 = new TextDecoder();

/** A short piece of UTF-8 or Windows-1252. */
export function decodeLine(bytes: Uint8Array): string {
  const text = LENIENT_UTF8.decode(bytes);
  if (!text.includes('\ufffd')) return text;
  return decodedStrictly(bytes, 'utf-8') ?? decodedAsWindows1252(bytes);
}

export function requireReadableSize(bytes: Uint8Array, name: string): void {
  if (bytes.length <= limits.fileBytes) return;
  throw new InputError(
    `${name} is larger than ${limits.fileBytes / 2 ** 20} MiB: export fewer points or columns.`,
  );
}

/** Refuses a file that is too large or known not to be text. Gives the encoding if it is UTF-16. */
function examined(bytes: Uint8Array, name: string): Utf16 | undefined {
  requireReadableSize(bytes, name);
  const head = bytes.subarray(0, HEAD_BYTES);
  const start = String.fromCharCode(...head);
  for (const [signature, kind, cure = EXPORT_A_TABLE] of OTHER_KINDS) {
    if (signature.test(start)) throw new InputError(`${name} is ${kind}, not plain text: ${cure}.`);
  }
  return markedUtf16(head) ?? unmarkedUtf16(head);
}

const notText = (name: string): InputError =>
  new InputError(`${name} holds binary data or damaged text: ${EXPORT_A_TABLE}.`);

/** Text with one byte for each digit and mark: UTF-16 becomes UTF-8, and the rest is not copied. */
export function asSingleBytes(bytes: Uint8Array, name: string): Uint8Array {
  const utf16 = examined(bytes, name);
  if (utf16) {
    const text = decodedStrictly(bytes, utf16);
    if (text === undefined) throw notText(name);
    bytes = new TextEncoder().encode(text);
  }
  return bytes.at(-1) === DOS_END_OF_FILE.charCodeAt(0) ? bytes.subarray(0, -1) : bytes;
}

/** Decodes UTF-8, UTF-16 or Windows-1252. Refuses what is empty, too large or not text. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const utf16 = examined(bytes, name);
  let text = utf16
    ? decodedStrictly(bytes, utf16)
    : (decodedStrictly(bytes, 'utf-8') ?? decodedAsWindows1252(bytes));
  if (text?.endsWith(DOS_END_OF_FILE)) text = text.slice(0, -1);
  if (text === undefined || CONTROL_CHARACTER.test(text)) throw notText(name);
  if (text.trim() === '') throw new InputError(`${name} is empty: save or export it again.`);
  return withPlainLineEnds(text);
}
