/// <reference lib="es2024.arraybuffer" />
import { createHash, type Hash } from 'node:crypto';
import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { inParts, type Contents } from '../project/contents.ts';

export interface Piece {
  readonly upload: string;
  /** Counts the bytes that came before. */
  readonly offset: number;
  readonly base64: string;
}

interface Upload {
  readonly id: string;
  /** It grows in place, and gives its memory back at once when emptied: an idle service collects no garbage. */
  readonly buffer: ArrayBuffer;
  readonly hash: Hash;
}

/** The file that the window is sending, piece by piece. A new one takes the place of one that was given up. */
export class Uploads {
  #current: Upload | undefined;

  append({ upload: id, offset, base64 }: Piece): Upload {
    if (offset === 0) {
      this.#current?.buffer.resize(0);
      const buffer = new ArrayBuffer(0, { maxByteLength: limits.fileBytes });
      this.#current = { id, buffer, hash: createHash('sha256') };
    }
    const upload = this.#current;
    if (upload?.id !== id || upload.buffer.byteLength !== offset)
      throw new InputError('Another import came in between: import the file again.');
    const bytes = Buffer.from(base64, 'base64');
    if (offset + bytes.length > limits.fileBytes) {
      throw new InputError(
        `A file may hold up to ${limits.fileBytes / 2 ** 20} MB: export fewer lines or channels.`,
      );
    }
    upload.buffer.resize(offset + bytes.length);
    new Uint8Array(upload.buffer).set(bytes, offset);
    upload.hash.update(bytes);
    return upload;
  }

  /** Takes the last piece, and lends the whole file to `use`. */
  async finish<Value>(
    name: string,
    last: Piece,
    use: (contents: Contents) => Promise<Value>,
  ): Promise<Value> {
    const { buffer, hash } = this.append(last);
    this.#current = undefined;
    try {
      return await use(inParts(name, new Uint8Array(buffer), hash.digest('hex')));
    } finally {
      buffer.resize(0);
    }
  }
}
