// A comparison of methods, as text for a person to read.
import { largest } from '../base/numbers.ts';
import { counted, figure } from '../base/phrases.ts';
import type { CompareResult } from '../workflow/compare.ts';
import { describeEnding } from '../workflow/compare-rows.ts';
import { bullets, row } from './summary-rows.ts';

const FIGURE_WIDTH = 11;

export function compareSummary({ order, rows, lowerBound }: CompareResult): string[] {
  const width = largest(
    ['Method', ...rows.map(({ method }) => method)].map(({ length }) => length),
  );
  const line = (name: string, figures: string[], ending: string): string =>
    `  ${name.padEnd(width)}${figures.map((one) => one.padStart(FIGURE_WIDTH)).join('')}  ${ending}`;
  return [
    `The methods with ${counted(order, 'state')}, beside the full order, for u = K y`,
    line('Method', ['States', 'γ', 'γ / bound', 'Seconds'], 'Ending'),
    ...rows.map((one) =>
      line(
        one.method,
        [
          one.controller && String(one.controller.A.length),
          one.gamma === null ? null : figure(one.gamma, 6),
          one.ratio?.toFixed(4),
          one.seconds?.toFixed(2),
        ].map((cell) => cell ?? '–'),
        describeEnding(one),
      ),
    ),
    '',
    row(
      'Lower bound',
      lowerBound === null
        ? 'none known'
        : `${figure(lowerBound, 6)}: no controller of any order does better`,
    ),
    ...bullets(
      'By method',
      rows.flatMap(({ method, message, remarks }) =>
        [...(message === null ? [] : [message]), ...remarks].map((note) => `${method}: ${note}`),
      ),
    ),
  ];
}
