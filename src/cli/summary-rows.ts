// What the summaries are built from.
import { counted, figure } from '../base/phrases.ts';
import type { ModelJson } from '../formats/model-json.ts';
import { describeSampleTime } from '../lti/sample-time.ts';

const LABEL_WIDTH = 20;
const FIGURE_WIDTH = 12;
const HANKEL_VALUES_PER_LINE = 6;

export const row = (label: string, text: string): string =>
  `  ${label.padEnd(LABEL_WIDTH)} ${text}`;
export const rowIf = (label: string, value: number | null, digits = 6): string[] =>
  value === null ? [] : [row(label, figure(value, digits))];

export const withUnit = (value: number | null, unit: string): string =>
  value === null || !Number.isFinite(value) ? 'none' : `${figure(value)}${unit}`;
export const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? ['', title, ...lines] : [];
export const bullets = (title: string, notes: readonly string[]): string[] =>
  section(
    title,
    notes.map((note) => `  - ${note}`),
  );

export const describeModel = ({ A, Ts, delay }: ModelJson): string =>
  [
    counted(A.length, 'state'),
    describeSampleTime(Ts),
    ...(delay ? [`delay ${figure(delay * 1e6)} µs`] : []),
  ].join(', ');

export const figureRows = (rows: readonly (readonly number[])[] | null): string[] =>
  (rows ?? []).map(
    (values) => `  ${values.map((value) => figure(value).padStart(FIGURE_WIDTH)).join('')}`,
  );

export const hankelRows = (values: readonly number[]): string[] =>
  figureRows(
    values.flatMap((_, i) =>
      i % HANKEL_VALUES_PER_LINE === 0 ? [values.slice(i, i + HANKEL_VALUES_PER_LINE)] : [],
    ),
  );
