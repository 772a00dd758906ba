import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { tabulate, toCsv } from '../../renderer/plots/saving/csv.ts';
import { fileName } from '../../renderer/plots/saving/file-name.ts';

const headingAfterReading = (heading) =>
  Papa.parse(toCsv([{ heading, values: [1] }]), { delimiter: ',' }).data[0];

it.each(['=1+1', '+1', '-1', '@A1', ' =1', '\t1', '=1\n2'])(
  'keeps %j from being a formula',
  (label) => {
    expect(headingAfterReading(label)).toEqual([`'${label}`]);
  },
);

it('quotes labels', () => {
  expect(headingAfterReading('x, "y";\nz')).toEqual(['x, "y";\nz']);
});

it('writes every digit, leaves gaps blank, and repeats x only where it differs', () => {
  const curve = (heading, x, values) => ({ x, columns: [{ heading, values }] });
  const table = tabulate('t', [
    curve('a', [1, 2], [-1 / 3, NaN]),
    curve('b', [1, 2], [-Infinity, 0]),
    curve('c', [5], [6]),
  ]);
  expect(toCsv(table)).toBe('"t","a","b","t","c"\r\n1,-0.3333333333333333,,5,6\r\n2,,0,,\r\n');
});

it('makes a safe file name of any title', () => {
  expect(fileName('../Axis X: γ <1>', 'svg')).toBe('axis-x-γ-1.svg');
  expect(fileName('***', 'csv')).toBe('plot.csv');
});
