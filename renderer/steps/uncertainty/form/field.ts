// The vocabulary that the studies' forms are declared in.
import type { Options } from '../../../ui/choice.tsx';
import { positive, wholeNumber, type Rule } from '../../../ui/rules.ts';
import { number, words, type Notation } from './notations.ts';

/** Each field's text, by its path. */
export type Form = Readonly<Partial<Record<string, string>>>;

export interface FormField {
  /** Its place in the design file, such as "system.A" or "gains.0.weight". */
  readonly path: string;
  readonly label: string;
  readonly notation: Notation;
  readonly isRequired?: boolean;
  readonly hint?: string;
  readonly placeholder?: string;
  /** A choice, whose first option is the default. An empty one leaves the field out. */
  readonly options?: Options<string>;
  /** A number. */
  readonly rule?: Rule;
  readonly unit?: string;
  /** Text of at least so many lines. */
  readonly rows?: number;
}

export interface Section {
  readonly title: string;
  readonly hint?: string;
  readonly fields: readonly FormField[];
}

/** The fields that apply to what is chosen so far. The problem needs the canvas, and the rest fits the side. */
export interface Layout {
  readonly problem: readonly Section[];
  readonly settings: readonly Section[];
  readonly gains?: readonly Section[];
}

type Extras = Partial<FormField>;

export const text = (
  path: string,
  label: string,
  notation: Notation,
  extras?: Extras,
): FormField => ({
  path,
  label,
  notation,
  ...extras,
});

export const choice = (
  path: string,
  label: string,
  options: Options<string>,
  extras?: Extras,
): FormField => text(path, label, words, { options, ...extras });

export const amount = (path: string, label: string, extras?: Extras): FormField =>
  text(path, label, number, { rule: positive, placeholder: 'None', ...extras });

export const count = (
  path: string,
  label: string,
  [least, most]: [number, number],
  extras?: Extras,
): FormField =>
  amount(path, label, { rule: wholeNumber(least, most), placeholder: 'Automatic', ...extras });

export const timeLimit = amount('timeLimit', 'Time limit', { unit: 's' });
