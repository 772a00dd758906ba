// Writes real matrices and lists of text as an uncompressed level 5 file (MathWorks, "MAT-File Format", chapter 1).
import { sum } from '../../base/numbers.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { viewOf } from '../byte-view.ts';
import { ELEMENT } from './elements.ts';

/** A list of texts becomes a cell column. The names must be valid in MATLAB. */
export type MatVariables = Readonly<Record<string, Matrix | readonly string[]>>;

const TITLE = 'MATLAB 5.0 MAT-file, written by Loopwright';
const TITLE_BYTES = 116;
/** No subsystem, version 0x0100, and the mark of little-endian numbers. */
const HEADER_END = [0, 0, 0, 0, 0, 0, 0, 0, 0x00, 0x01, 0x49, 0x4d];
const TYPE = { int8: 1, int32: 5, uint32: 6, double: 9, utf16: 17 } as const;
const CLASS = { cell: 1, char: 4, double: 6 } as const;

function joined(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(sum(parts.map(({ length }) => length)));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Eight bytes hold a double, and fewer an unsigned integer. */
function packed(values: readonly number[], size: 2 | 4 | 8): Uint8Array {
  const bytes = new Uint8Array(size * values.length);
  const view = viewOf(bytes);
  const setter = ({ 2: 'setUint16', 4: 'setUint32', 8: 'setFloat64' } as const)[size];
  values.forEach((value, k) => view[setter](k * size, value, true));
  return bytes;
}

const ascii = (text: string): Uint8Array => Uint8Array.from(text, (each) => each.charCodeAt(0));

const element = (type: number, bytes: Uint8Array): Uint8Array =>
  joined([packed([type, bytes.length], 4), bytes, new Uint8Array(-bytes.length & 7)]);

const array = (name: string, kind: number, shape: number[], content: Uint8Array[]): Uint8Array =>
  element(
    ELEMENT.matrix,
    joined([
      element(TYPE.uint32, packed([kind, 0], 4)),
      element(TYPE.int32, packed(shape, 4)),
      element(TYPE.int8, ascii(name)),
      ...content,
    ]),
  );

function textArray(text: string): Uint8Array {
  // Readers disagree on whether a surrogate pair counts as one character or two, and SciPy then fails.
  const plain = text.replace(/[\p{Cs}\u{10000}-\u{10ffff}\ufeff\ufffe]/gu, '\ufffd');
  const codes = Array.from(plain, (each) => each.charCodeAt(0));
  const shape = [Math.min(codes.length, 1), codes.length];
  return array('', CLASS.char, shape, [element(TYPE.utf16, packed(codes, 2))]);
}

function variable(name: string, value: MatVariables[string]): Uint8Array {
  if (!(value instanceof Matrix))
    return array(name, CLASS.cell, [value.length, 1], value.map(textArray));
  const byColumns = element(TYPE.double, packed([...value.T.data], 8));
  return array(name, CLASS.double, [value.rows, value.columns], [byColumns]);
}

export const writeMat = (variables: MatVariables): Uint8Array =>
  joined([
    ascii(TITLE.padEnd(TITLE_BYTES)),
    Uint8Array.from(HEADER_END),
    ...Object.entries(variables).map(([name, value]) => variable(name, value)),
  ]);
