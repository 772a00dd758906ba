import { decodeLine } from './text.ts';

export const [TAB, LF, CR, SPACE, QUOTE] = [0x09, 0x0a, 0x0d, 0x20, 0x22];

export function lineEnd(bytes: Uint8Array, at: number): number {
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

/** Where the next line starts, after the line end at `at`: LF, CR, CR LF or CR CR LF. */
export function afterLineEnd(bytes: Uint8Array, at: number): number {
  if (at + 1 >= bytes.length) return bytes.length;
  if (bytes[at] !== CR) return at + 1;
  if (bytes[at + 1] === LF) return at + 2;
  return bytes[at + 1] === CR && bytes[at + 2] === LF ? at + 3 : at + 1;
}

/** Walks text that is too large, or too mixed with binary data, to decode at once. */
export class ByteLines {
  readonly bytes: Uint8Array;
  at = 0;
  /** Of the line at `at`, counted from 0. */
  line = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  next(): string {
    const end = lineEnd(this.bytes, this.at);
    const text = decodeLine(this.bytes.subarray(this.at, end));
    this.at = afterLineEnd(this.bytes, end);
    this.line++;
    return text;
  }
}
