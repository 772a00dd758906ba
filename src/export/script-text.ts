// Text that the targets lay out alike.
import { range } from '../base/numbers.ts';
import { aboutController } from './about.ts';
import { commentLines } from './c-text.ts';
import type { ExportJob, Implementation } from './target.ts';

export const fileText = (...parts: (string | readonly string[])[]): string =>
  `${parts.flat().join('\n')}\n`;

export const braced = (items: readonly (string | number)[]): string => `{${items.join(', ')}}`;
export const indented = (code: readonly string[]): string[] => code.map((line) => `    ${line}`);

/** Items with commas between them, `width` to a line. */
export const inLines = (items: readonly string[], width: number): string[] =>
  range(Math.ceil(items.length / width)).map((k) =>
    items.slice(k * width, (k + 1) * width).join(', '),
  );

/** What the file says of itself, as short lines of printable ASCII that each begin with `mark`. */
export const aboutLines = (
  job: ExportJob,
  implementation: Omit<Implementation, 'rounded'>,
  mark: string,
): string[] =>
  aboutController(job, implementation)
    .map((paragraph) => paragraph.flatMap(commentLines))
    .filter((lines) => lines.length > 0)
    .flatMap((lines, k) => (k > 0 ? ['', ...lines] : lines))
    .map((line) => `${mark} ${line}`.trimEnd());
