import { figure } from '../base/phrases.ts';
import { testRows, verdictTitles } from '../certify/optimality/verdict.ts';
import type { OptimalityResult } from '../workflow/optimality.ts';
import { row, section } from './summary-rows.ts';

const TEST_WIDTH = 25;
const OUTCOME_WIDTH = 13;

export const optimalitySummary = (result: OptimalityResult): string[] => [
  `${verdictTitles[result.verdict]}, at γ = ${figure(result.gamma, 6)}`,
  `  ${result.summary}`,
  ...section(
    'Tests',
    testRows(result).map(([test, outcome, figures]) =>
      `  ${test.padEnd(TEST_WIDTH)} ${outcome.padEnd(OUTCOME_WIDTH)} ${figures}`.trimEnd(),
    ),
  ),
  ...section(
    'Active peaks',
    result.peaks.map(({ hz, gain, multiplicity, multiplier }) =>
      row(
        Number.isFinite(hz) ? `${figure(hz)} Hz` : 'At infinity',
        `gain ${figure(gain, 7)}, multiplier ${multiplier.toFixed(3)}${multiplicity > 1 ? `, ${multiplicity} singular values` : ''}`,
      ),
    ),
  ),
];
