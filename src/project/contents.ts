// A file's bytes in parts, so that a long record is stored and handed on without a long pause.
import { createHash } from 'node:crypto';
import { InputError } from '../base/errors.ts';

/** Part of the project's format: the same bytes always fall into the same parts. */
const PART_BYTES = 4 * 2 ** 20;

export interface FileIdentity {
  readonly name: string;
  /** SHA-256, in hexadecimal. */
  readonly digest: string;
  readonly size: number;
}

export interface Contents extends FileIdentity {
  part(position: number): Uint8Array;
}

export const partCount = ({ size }: FileIdentity): number => Math.ceil(size / PART_BYTES);

/** `digest` spares the hashing where it was done along the way. */
export const inParts = (
  name: string,
  bytes: Uint8Array,
  digest = createHash('sha256').update(bytes).digest('hex'),
): Contents => ({
  name,
  digest,
  size: bytes.length,
  part: (position) => bytes.subarray(position * PART_BYTES, (position + 1) * PART_BYTES),
});

/** Puts the parts together again, in order, and checks them against the digest. */
export class Assembly {
  readonly #file: FileIdentity;
  readonly #hash = createHash('sha256');
  readonly #bytes: Uint8Array<ArrayBuffer>;
  #filled = 0;

  constructor(file: FileIdentity) {
    this.#file = file;
    this.#bytes = new Uint8Array(file.size);
  }

  append(part: Uint8Array): void {
    this.#hash.update(part);
    if (this.#filled + part.length <= this.#bytes.length) this.#bytes.set(part, this.#filled);
    this.#filled += part.length;
  }

  finish(): Uint8Array<ArrayBuffer> {
    if (this.#hash.digest('hex') === this.#file.digest) return this.#bytes;
    throw new InputError(
      `The project's copy of ${this.#file.name} is damaged: import the file again.`,
    );
  }
}

/** For parts that take a while to come. */
export async function assembled(
  file: FileIdentity,
  fetchPart: (position: number) => Promise<Uint8Array>,
): Promise<Uint8Array<ArrayBuffer>> {
  const assembly = new Assembly(file);
  for (let k = 0; k < partCount(file); k++) assembly.append(await fetchPart(k));
  return assembly.finish();
}
