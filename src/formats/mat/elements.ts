// The tagged data elements of versions 5 to 7 (MathWorks, "MAT-File Format", chapter 1).
import { viewOf } from '../byte-view.ts';
import { decodeLine } from '../text.ts';
import type { MatReading } from './reading.ts';
import { countOf, doubles, type NumberType, type Stored } from './stored.ts';

export const ELEMENT = { matrix: 14, compressed: 15, utf8: 16 } as const;

const NUMBER_TYPES: Partial<Record<number, NumberType>> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
  16: 'u1',
  17: 'u2',
  18: 'u4',
};

export const LONGEST_NAME = 4096;

export interface Element {
  readonly type: number;
  readonly bytes: Uint8Array;
}

export function nameIn(bytes: Uint8Array): string {
  const head = bytes.subarray(0, LONGEST_NAME);
  return decodeLine(head.includes(0) ? head.subarray(0, head.indexOf(0)) : head);
}

/** Walks a run of elements without copying them. */
export class Elements {
  readonly bytes: Uint8Array;
  readonly isLittleEndian: boolean;
  readonly reading: MatReading;
  at = 0;

  constructor(bytes: Uint8Array, isLittleEndian: boolean, reading: MatReading) {
    this.bytes = bytes;
    this.isLittleEndian = isLittleEndian;
    this.reading = reading;
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  within(bytes: Uint8Array): Elements {
    return new Elements(bytes, this.isLittleEndian, this.reading);
  }

  private take(length: number): Uint8Array {
    if (this.at + length > this.bytes.length) throw this.reading.damaged('a variable ends early');
    return this.bytes.subarray(this.at, (this.at += length));
  }

  next(): Element {
    const tag = this.take(8);
    const [first, second] = [0, 4].map((at) => viewOf(tag).getUint32(at, this.isLittleEndian));
    // Up to four bytes share the tag, with their number in the upper half of its first word.
    const smallLength = first >>> 16;
    if (smallLength > 4) throw this.reading.damaged('an element has no valid tag');
    if (smallLength > 0) return { type: first & 0xffff, bytes: tag.subarray(4, 4 + smallLength) };
    const bytes = this.take(second);
    if (first !== ELEMENT.compressed) this.at += -second & 7;
    return { type: first, bytes };
  }

  /**
   * Reads the array that comes next. Octave overstates the length of objects and of short character
   * matrices, so the walk goes on from where `read` stopped, and not from where the tag says.
   */
  array<T>(read: (parts: Elements) => T): T {
    const tag = viewOf(this.take(8));
    const [type, length] = [0, 4].map((at) => tag.getUint32(at, this.isLittleEndian));
    if (type !== ELEMENT.matrix) throw this.reading.damaged('an element is no array');
    const parts = this.within(this.bytes.subarray(this.at, this.at + length));
    const result = read(parts);
    this.at += parts.at;
    return result;
  }

  skipRest(): void {
    this.at = this.bytes.length;
  }

  /** MATLAB stores numbers in the smallest type that holds them, whatever their class. */
  stored({ type, bytes }: Element = this.next()): Stored {
    const numberType = NUMBER_TYPES[type];
    if (!numberType) throw this.reading.damaged('numbers are of an unknown type');
    return { type: numberType, bytes, isLittleEndian: this.isLittleEndian };
  }

  /** A short list of sizes or flags. */
  counts(fewest: number, most: number): number[] {
    const stored = this.stored();
    const counts = countOf(stored) <= most ? [...doubles(stored)] : [];
    const isCount = (count: number): boolean => Number.isInteger(count) && count >= 0;
    if (counts.length < fewest || !counts.every(isCount) || !/[iu]4/.test(stored.type))
      throw this.reading.damaged('an array has no valid header');
    return counts;
  }

  name(): string {
    return nameIn(this.stored().bytes);
  }
}
