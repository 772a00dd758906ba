import { largest, range } from '../../../src/base/numbers.ts';
import type {
  TableColumn,
  TableLayout,
  TablePreview,
} from '../../../src/formats/response-table.ts';

export const roleNames: Record<TableColumn['role'], string> = {
  frequency: 'Frequency',
  real: 'Real part',
  imag: 'Imaginary part',
  magnitude: 'Magnitude',
  phase: 'Phase',
  variance: 'Variance',
  coherence: 'Coherence',
  ignored: 'Not used',
};

/** Empty where the header has none. */
export const columnNames = ({ header, rows }: TablePreview): string[] =>
  range(largest([header, ...rows].map(({ length }) => length))).map((k) => header.at(k) ?? '');

/** The frequency and the first pair of values, counted from 1. */
export function columnsInUse(layout: TableLayout | null): number[] | undefined {
  const find = (...roles: TableColumn['role'][]): number =>
    1 + (layout?.columns.findIndex(({ role }) => roles.includes(role)) ?? -1);
  return layout ? [find('frequency'), find('real', 'magnitude'), find('imag', 'phase')] : undefined;
}

/** A column that had another place trades with this one, so that the three stay different. */
export const withColumn = (columns: readonly number[], place: number, column: number): number[] =>
  columns.map((other, k) => (k === place ? column : other === column ? columns[place] : other));
