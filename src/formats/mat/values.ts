// MATLAB's values, as every version of the file yields them.
import type { NumericValues } from '../data-file.ts';
import { elementCount } from '../variables/naming.ts';
import type { NumberType, Stored } from './stored.ts';

export type Shape = readonly number[];
export type Fields = ReadonlyMap<string, MatValue>;

export interface Numeric {
  readonly kind: 'numeric';
  readonly shape: Shape;
  readonly isComplex: boolean;
  read(): NumericValues;
  /** The real part as written, which tells objects and strings from plain numbers. */
  readonly stored?: { readonly type: NumberType; read(): Stored };
}

export interface Cell {
  readonly kind: 'cell';
  readonly shape: Shape;
  item(index: number): MatValue;
}

/** With a `className` it is an object. Objects may refer to each other, so fields come on demand. */
export interface Struct {
  readonly kind: 'struct';
  readonly shape: Shape;
  readonly className?: string;
  fields(index: number): Fields;
}

export type MatValue =
  | Numeric
  | Cell
  | Struct
  | { readonly kind: 'text'; readonly text: string }
  /** Stands for objects whose properties lie in the file's subsystem. */
  | { readonly kind: 'reference'; readonly className: string; readonly content: MatValue }
  | { readonly kind: 'other'; readonly description: string };

export interface Contents {
  readonly variables: Fields;
  /** Reads the cell array that holds the properties of the file's objects. */
  readonly subsystem?: () => MatValue | undefined;
}

export const other = (description: string): MatValue => ({ kind: 'other', description });

export const computed = (shape: Shape, values: () => Float64Array): Numeric => ({
  kind: 'numeric',
  shape,
  isComplex: false,
  read: () => ({ real: values(), imag: null }),
});

export const emptyArray = (shape: Shape = [0, 0]): Numeric =>
  computed(shape, () => new Float64Array(0));

export const cellOf = (shape: Shape, items: readonly MatValue[]): Cell => ({
  kind: 'cell',
  shape,
  item: (index) => items[index],
});

export const isEmpty = (value: MatValue | undefined): boolean =>
  value === undefined || ('shape' in value && elementCount(value.shape) === 0);

export const textOf = (value: MatValue | undefined): string =>
  value?.kind === 'text' ? value.text.trim() : '';

export const scalarOf = (value: MatValue | undefined): number | undefined =>
  value?.kind === 'numeric' && !value.isComplex && elementCount(value.shape) === 1
    ? value.read().real[0]
    : undefined;

const NO_FIELDS: Fields = new Map();

/** The fields of a single struct or object, and none for anything else. */
export const fieldsOf = (value: MatValue | undefined): Fields =>
  value?.kind === 'struct' && elementCount(value.shape) === 1 ? value.fields(0) : NO_FIELDS;
