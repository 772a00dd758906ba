// A compressed element is a zlib stream. fflate checks neither its size nor its checksum.
import { Unzlib } from 'fflate';
import { viewOf } from '../byte-view.ts';
import type { MatReading } from './reading.ts';

const TAG_BYTES = 8;
/** Deflate cannot expand more, so a piece stays below 9 MB. */
const MOST_EXPANSION = 1032;
const PIECE_BYTES = { peek: 64, whole: 8192 } as const;
/** No block of deflate takes this much input without giving output. */
const LONGEST_SILENCE = 2 ** 17;

/** RFC 1950, section 8.2. The sums stay within 31 bits over a run. */
function adler32(bytes: Uint8Array): number {
  const [modulus, run] = [65521, 3800];
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; low %= modulus, high %= modulus) {
    for (const end = Math.min(at + run, bytes.length); at < end; at++) high += low += bytes[at];
  }
  return high * 2 ** 16 + low;
}

/** Unpacks into `target` and returns the length reached. It stops soon after overrunning it. */
function unpack(
  packed: Uint8Array,
  target: Uint8Array,
  pieceBytes: number,
  reading: MatReading,
): number {
  let [length, at, lastHeard] = [0, 0, 0];
  const stream = new Unzlib((piece) => {
    if (length < target.length) target.set(piece.subarray(0, target.length - length), length);
    length += piece.length;
    if (piece.length > 0) lastHeard = at;
  });
  try {
    while (at < packed.length && length <= target.length && at - lastHeard <= LONGEST_SILENCE) {
      // The last piece must hold the whole checksum.
      const end = at + 2 * pieceBytes > packed.length ? packed.length : at + pieceBytes;
      stream.push(packed.subarray(at, end), end === packed.length);
      at = end;
    }
  } catch {
    throw reading.damaged('a compressed variable does not unpack');
  }
  return length;
}

/** The size that the element inside declares, found by unpacking little more than its tag. */
export function inflatedSize(
  packed: Uint8Array,
  isLittleEndian: boolean,
  reading: MatReading,
): number {
  const tag = new Uint8Array(TAG_BYTES);
  unpack(packed, tag, PIECE_BYTES.peek, reading);
  return TAG_BYTES + viewOf(tag).getUint32(4, isLittleEndian);
}

export function inflated(packed: Uint8Array, size: number, reading: MatReading): Uint8Array {
  const target = new Uint8Array(Math.min(size, MOST_EXPANSION * packed.length));
  const length = unpack(packed, target, PIECE_BYTES.whole, reading);
  const content = target.subarray(0, length);
  const isWhole = length >= TAG_BYTES && length <= target.length;
  if (!isWhole || adler32(content) !== viewOf(packed).getUint32(packed.length - 4))
    throw reading.damaged('a compressed variable fails its checksum');
  return content;
}
