import { largest } from '../base/numbers.ts';
import { recheckTable } from '../export/recheck-table.ts';
import type { ExportOutcome } from '../workflow/export.ts';
import { section } from './summary-rows.ts';

export function exportSummary(outcome?: ExportOutcome): string[] {
  if (!outcome) return [];
  const { head, rows } = recheckTable(outcome);
  const widths = head.map((_, k) => largest([head, ...rows].map((cells) => cells[k].length)));
  return section(
    `Export ${outcome.run}, rechecked with the rounded coefficients${outcome.designed.length > 0 ? ' (the worst case and axis)' : ''}`,
    [head, ...rows].map((cells) =>
      `  ${cells.map((cell, k) => cell.padEnd(widths[k])).join('  ')}`.trimEnd(),
    ),
  );
}
