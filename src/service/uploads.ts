import { InputError } from '../base/errors.ts';
import { limits } from '../base/limits.ts';
import { ContentsBuilder, type Contents } from '../project/contents.ts';

/** The file that the window is sending, piece by piece. A new one takes the place of one that was given up. */
export class Uploads {
  #current: { readonly id: string; readonly builder: ContentsBuilder } | undefined;

  /** `offset` counts the bytes that came before. */
  append(id: string, offset: number, base64: string): ContentsBuilder {
    if (offset === 0) this.#current = { id, builder: new ContentsBuilder() };
    const builder = this.#current?.id === id ? this.#current.builder : undefined;
    if (builder?.size !== offset)
      throw new InputError('Another import came in between: import the file again.');
    if (builder.append(Buffer.from(base64, 'base64')).size <= limits.fileBytes) return builder;
    this.#current = undefined;
    throw new InputError(
      `A file may hold up to ${limits.fileBytes / 2 ** 20} MB: export fewer lines or channels.`,
    );
  }

  finish(name: string, id: string, offset: number, base64: string): Contents {
    const contents = this.append(id, offset, base64).finish(name);
    this.#current = undefined;
    return contents;
  }
}
