// The margin table and the poles of `verify`, for a person to read.
import { counted, figure } from '../base/phrases.ts';
import { marginSections } from '../verify/margin-sections.ts';
import type { MarginColumn } from '../verify/margin-table.ts';
import { byDamping, type PoleMap } from '../verify/pole-map.ts';
import type { FrequencyFindings } from '../workflow/verify-frequency.ts';
import { row, section, withUnit } from './summary-rows.ts';

const LABEL_WIDTH = 46;
const CELL_WIDTH = 10;
const MOST_POLES = 5;

const line = (label: string, cells: readonly string[]): string =>
  label.padEnd(LABEL_WIDTH) + cells.map((cell) => cell.padStart(CELL_WIDTH)).join('');

const tableLines = (table: readonly MarginColumn[]): string[] =>
  marginSections(table).flatMap(({ title, rows }) =>
    section(
      line(
        title,
        table.map(({ label }) => label),
      ),
      rows.map(({ label, unit, cells }) => line(`  ${label}${unit && ` (${unit})`}`, cells)),
    ),
  );

const poleLines = ({ cases }: PoleMap): string[] =>
  cases.flatMap(({ label, closedLoop }) =>
    section(
      `${label}: the least damped of ${counted(closedLoop.length, 'closed-loop pole')}`,
      byDamping(closedLoop)
        .slice(0, MOST_POLES)
        .map(({ hz, damping }) => row(withUnit(hz, ' Hz'), `damping ${figure(damping ?? 0, 3)}`)),
    ),
  );

export const marginSummary = ({ table, poles }: FrequencyFindings): string[] => [
  ...section(
    'The sampled loop, with its delay',
    table.map(({ label, basis, name }) => row(label, `the ${basis} of ${name}`)),
  ),
  ...tableLines(table),
  ...poleLines(poles),
];
