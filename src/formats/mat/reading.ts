import type { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { Reading } from '../table/reading.ts';

const MOST_VALUES = 100_000;
const MOST_CHARACTERS = 2 ** 24;

export const MOST_DIMENSIONS = 32;

/** One pass over a MAT-file. Its bounds keep a small file from asking for unbounded work. */
export class MatReading extends Reading {
  private values = 0;
  private characters = 0;

  constructor(name: string) {
    super(name, {});
  }

  damaged(detail: string): InputError {
    return this.error(`the MAT-file is cut off or damaged (${detail}): copy or save it again`);
  }

  /** Counts values that are about to be read, `depth` levels inside structs and cells. */
  admit(count: number, depth = 0): void {
    this.values += count;
    if (this.values <= MOST_VALUES && depth <= limits.nesting) return;
    const excess =
      depth > limits.nesting
        ? `is nested more than ${limits.nesting} deep`
        : `has more than ${MOST_VALUES} variables, fields and cells`;
    throw this.error(`it ${excess}: save only the arrays that are needed`);
  }

  hasRoomForText(characters: number): boolean {
    if (this.characters + characters > MOST_CHARACTERS) return false;
    this.characters += characters;
    return true;
  }

  requireRoom(bytes: number, subject: string): void {
    if (bytes <= limits.inflatedBytes) return;
    throw this.error(
      `${subject} unpacks to more than ${limits.inflatedBytes / 2 ** 20} MiB: save fewer samples or channels`,
    );
  }
}
