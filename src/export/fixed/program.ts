// A controller in integers. The C code and its simulation are both made from this.
import { mapCoefficients } from '../rounded.ts';
import type { Section } from '../sections.ts';
import type { ExportJob } from '../target.ts';

export type WordLength = ExportJob['wordLength'];

/** Sums and shared states have 64 bits. Where one is multiplied, this many are first rounded off. */
export const LOW_BITS = 32;
export const SUM_BITS = 64;
export const MOST_SHIFT = 62;

/** mantissa / 2^shift. The mantissa is one word, and the shift may be negative. */
export interface Factor {
  readonly mantissa: number;
  readonly shift: number;
}

/** Its coefficients are words with `shift` binary places. Its two states are double words. */
export interface FixedSection extends Section {
  readonly shift: number;
  /** The gain at 0 Hz, for the reset. */
  readonly steady: Factor;
}

export interface FixedPath {
  readonly input: number;
  readonly output: number;
  readonly sections: readonly FixedSection[];
  /** From the last section's output to the command's sum. */
  readonly gain: Factor;
}

export interface FixedCommand {
  /** The binary places of its sum. */
  readonly shift: number;
  readonly low: number;
  readonly high: number;
}

export interface FixedProgram extends Readonly<Record<'A' | 'B' | 'C' | 'restart', Factor[][]>> {
  readonly wordLength: WordLength;
  readonly paths: readonly FixedPath[];
  readonly commands: readonly FixedCommand[];
}

/** The counts that stand for a signal's range: one more than a word holds. */
export const fullScale = (bits: number): number => 2 ** (bits - 1);

/** Halves go away from zero, and there is no negative zero. */
export const nearest = (value: number): number =>
  Math.sign(value) * Math.round(Math.abs(value)) + 0;

/** With as many digits as the word and `mostShift` allow. */
export function factorOf(value: number, bits: WordLength, mostShift = MOST_SHIFT): Factor {
  const fitting = Math.floor(Math.log2((fullScale(bits) - 1) / Math.abs(value)));
  const shift = Math.min(fitting, mostShift);
  const mantissa = nearest(value * 2 ** shift);
  return { mantissa, shift: mantissa === 0 ? 0 : shift };
}

export const valueOf = ({ mantissa, shift }: Factor): number => mantissa / 2 ** shift;

/** What the integers stand for. */
export const sectionOf = (section: Omit<FixedSection, 'steady'>): Section =>
  mapCoefficients(section, (value) => value / 2 ** section.shift);

/** Why a word length cannot hold a controller. The message is a clause. */
export class WordTooShort extends Error {}
