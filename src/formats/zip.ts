// fflate's own unzip checks neither sizes nor checksums, so a damaged archive would give wrong numbers.
import { Inflate } from 'fflate';
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { sum } from '../base/numbers.ts';
import { quoted } from '../base/phrases.ts';
import { viewOf } from './byte-view.ts';
import { decodeLine } from './text.ts';

export interface ZipEntry {
  readonly name: string;
  readonly size: number;
  /** The content in pieces. Its length and checksum are checked on the way. */
  pieces(): Generator<Uint8Array>;
}

const SIGNATURE = { entry: 0x02014b50, end: 0x06054b50, locator64: 0x07064b50 } as const;
const [END_BYTES, LONGEST_COMMENT] = [22, 0xffff];
const [STORED, DEFLATED] = [0, 8];
/** Stands for a number that is in the entry's Zip64 field. */
const IN_ZIP64 = 0xffffffff;
/** Deflate expands at most 1,032-fold, so a piece stays below 9 MB. */
const PACKED_PIECE = 8192;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  return value;
});

function crcAfter(before: number, bytes: Uint8Array): number {
  let crc = ~before;
  for (let k = 0; k < bytes.length; k++) crc = CRC_TABLE[(crc ^ bytes[k]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}

export const isZip = (bytes: Uint8Array): boolean =>
  ['PK\x03\x04', 'PK\x05\x06'].includes(String.fromCharCode(...bytes.subarray(0, 4)));

const damaged = (name: string): InputError =>
  new InputError(`${name} is a cut-off or damaged archive: copy or save it again.`);

function* inflated(packed: Uint8Array, name: string): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const inflate = new Inflate((piece) => ready.push(piece));
  for (let at = 0; at < packed.length; at += PACKED_PIECE) {
    try {
      inflate.push(packed.subarray(at, at + PACKED_PIECE), at + PACKED_PIECE >= packed.length);
    } catch {
      throw damaged(name);
    }
    yield* ready.splice(0);
  }
}

/** Follows the central directory of the ZIP application note. Throws `RangeError` on leaving the file. */
function directory(bytes: Uint8Array, name: string): ZipEntry[] {
  const view = viewOf(bytes);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));

  let end = bytes.length - END_BYTES;
  while (u32(end) !== SIGNATURE.end) {
    if (--end < bytes.length - END_BYTES - LONGEST_COMMENT) throw damaged(name);
  }
  const end64 = end >= 20 && u32(end - 20) === SIGNATURE.locator64 ? u64(end - 12) : null;
  const count = end64 === null ? u16(end + 10) : u64(end64 + 32);
  let at = end64 === null ? u32(end + 16) : u64(end64 + 48);

  const entries: ZipEntry[] = [];
  while (entries.length < count) {
    if (u32(at) !== SIGNATURE.entry) throw damaged(name);
    const [flags, method, crc] = [u16(at + 8), u16(at + 10), u32(at + 16) | 0];
    let field = at + 46 + u16(at + 28);
    const fieldsEnd = field + u16(at + 30);
    const entryName = decodeLine(bytes.subarray(at + 46, field));
    while (field + 4 <= fieldsEnd && u16(field) !== 1) field += 4 + u16(field + 2);
    let wide = 0;
    const [size, packedSize, header] = [24, 20, 42].map((offset) =>
      u32(at + offset) === IN_ZIP64 ? u64(field + 4 + 8 * wide++) : u32(at + offset),
    );
    if (flags & 1 || (method !== STORED && method !== DEFLATED)) {
      throw new InputError(
        `${name}: ${quoted(entryName)} is encrypted or packed by an unusual method: save the file without a password, with standard compression.`,
      );
    }
    const start = header + 30 + u16(header + 26) + u16(header + 28);
    const packed = bytes.subarray(start, start + packedSize);
    entries.push({
      name: entryName,
      size,
      *pieces() {
        let [length, checksum] = [0, 0];
        for (const piece of method === STORED ? slices(packed) : inflated(packed, name)) {
          length += piece.length;
          if (length > size) throw damaged(name);
          checksum = crcAfter(checksum, piece);
          yield piece;
        }
        if (length !== size || checksum !== crc) throw damaged(name);
      },
    });
    at = fieldsEnd + u16(at + 32);
  }
  if (at + 4 <= bytes.length && u32(at) === SIGNATURE.entry) throw damaged(name);
  return entries;
}

function* slices(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += PACKED_PIECE)
    yield bytes.subarray(at, at + PACKED_PIECE);
}

/** Lists an archive without unpacking it. Refuses one that would unpack to more than the limit. */
export function zipEntries(bytes: Uint8Array, name: string): ZipEntry[] {
  let entries: ZipEntry[];
  try {
    entries = directory(bytes, name);
  } catch (error) {
    throw error instanceof RangeError ? damaged(name) : error;
  }
  if (sum(entries.map(({ size }) => size)) > limits.inflatedBytes) {
    throw new InputError(
      `${name} unpacks to more than ${limits.inflatedBytes / 2 ** 20} MiB: save fewer samples or channels.`,
    );
  }
  return entries;
}

/** The content, or only its first `length` bytes, which are then not checked. */
export function unpacked(entry: ZipEntry, length = entry.size): Uint8Array {
  const content = new Uint8Array(Math.min(length, entry.size));
  let at = 0;
  for (const piece of entry.pieces()) {
    content.set(piece.subarray(0, content.length - at), at);
    at += piece.length;
    if (at >= length && length < entry.size) break;
  }
  return content;
}
