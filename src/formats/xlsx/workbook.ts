// The parts of SpreadsheetML (ECMA-376) that hold values. Each sheet becomes tab-separated text.
import { InputError } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { quoted } from '../../base/phrases.ts';
import type { ZipEntry } from '../zip.ts';
import { walkXml, type Attributes } from './xml.ts';

export interface Sheet {
  readonly name: string;
  /** The file and the sheet, for messages. */
  readonly label: string;
  /** Line n is row n. */
  readonly text: string;
}

const WORKBOOK = 'xl/workbook.xml';
const [MOST_ROWS, MOST_COLUMNS] = [2 ** 20, 2 ** 14];
/** The built-in number formats that show a date or a time of day. */
const DATE_FORMATS = new Set([14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47].map(String));

export const isWorkbook = (entries: readonly ZipEntry[]): boolean =>
  entries.some(({ name }) => name === WORKBOOK);

function elements(entry: ZipEntry | undefined, file: string, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  const open = (tag: string, attributes: Attributes): void => {
    if (tag === wanted) found.push(attributes);
  };
  if (entry) walkXml(entry, file, { open });
  return found;
}

/** Reports the text of each `tag`, without formulas and phonetic hints. */
function walkValues(
  entry: ZipEntry,
  file: string,
  tag: string,
  onValue: (value: string, attributes: Attributes) => void,
  onOpen?: (tag: string, attributes: Attributes) => void,
): void {
  let [value, isValue, isHint] = ['', false, false];
  let own: Attributes = {};
  walkXml(entry, file, {
    open: (name, attributes) => {
      if (name === tag) [value, own] = ['', attributes];
      isValue = name === 'v' || name === 't';
      isHint ||= name === 'rPh';
      onOpen?.(name, attributes);
    },
    text: (text) => {
      if (isValue && !isHint) value += text;
    },
    close: (name) => {
      isValue = false;
      if (name === 'rPh') isHint = false;
      if (name === tag) onValue(value, own);
    },
  });
}

/** For each cell style, whether it shows a date or time. Such a cell counts days, not seconds. */
function dateStyles(entry: ZipEntry | undefined, file: string): boolean[] {
  const formats = new Set(DATE_FORMATS);
  const styles: boolean[] = [];
  let isInCellStyles = false;
  const open = (tag: string, { numFmtId = '0', formatCode = '' }: Attributes): void => {
    const codes = formatCode.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi, '');
    if (tag === 'numFmt' && /[ymdhs]/i.test(codes)) formats.add(numFmtId);
    isInCellStyles ||= tag === 'cellXfs';
    if (tag === 'xf' && isInCellStyles) styles.push(formats.has(numFmtId));
  };
  if (entry) walkXml(entry, file, { open });
  return styles;
}

/** "AB7" is column 27, counted from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (const letter of /^[A-Z]*/.exec(reference)?.[0] ?? '')
    column = 26 * column + letter.charCodeAt(0) - 64;
  return column - 1;
}

// eslint-disable-next-line no-control-regex -- a cell must stay one cell on one line
const BREAKS = /(?:[\0-\x1f\x85\u2028\u2029]|_x000[9AD]_)+/g;
const asCell = (text: string): string => text.replace(BREAKS, ' ').replaceAll('"', '″');

/** The sheets that hold anything. A formula gives the value that was saved with it. */
export function readSheets(entries: readonly ZipEntry[], file: string): Sheet[] {
  const part = (path: string): ZipEntry | undefined => entries.find(({ name }) => name === path);
  const links = elements(part('xl/_rels/workbook.xml.rels'), file, 'Relationship');
  const linked = (isIt: (link: Attributes) => boolean | undefined): ZipEntry | undefined => {
    const target = links.find(isIt)?.Target ?? '';
    return part(target.startsWith('/') ? target.slice(1) : `xl/${target}`);
  };
  const strings: string[] = [];
  const shared = linked(({ Type }) => Type?.endsWith('/sharedStrings'));
  if (shared) walkValues(shared, file, 'si', (text) => strings.push(asCell(text)));
  const isDate = dateStyles(
    linked(({ Type }) => Type?.endsWith('/styles')),
    file,
  );

  let characters = 0;
  const sheets = elements(part(WORKBOOK), file, 'sheet').map((attributes): Sheet => {
    const name = asCell(attributes.name ?? '');
    const label = `${file}, sheet ${quoted(name)}`;
    const damaged = (): Error => new InputError(`${label} is damaged: save the workbook again.`);
    const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
    const entry = linked(({ Id }) => Id === id);
    if (!entry) throw damaged();
    const lines: string[] = [];
    let cells: string[] = [];
    const onOpen = (tag: string, { r }: Attributes): void => {
      if (tag !== 'row') return;
      const row = r === undefined ? lines.length + 2 : Number(r) + 1;
      if (!(row > lines.length + 1 && row <= MOST_ROWS + 1)) throw damaged();
      // The row before is stored now, so `lines` starts with one for row 0.
      lines.push(cells.join('\t'));
      characters += row - 1 - lines.length;
      while (lines.length < row - 1) lines.push('');
      cells = [];
    };
    const onCell = (value: string, { r, t = 'n', s = '0' }: Attributes): void => {
      const column = r === undefined ? cells.length : columnOf(r);
      const text = t === 's' ? strings.at(Number(value)) : asCell(value);
      if (column < cells.length || column >= MOST_COLUMNS || text === undefined) throw damaged();
      if (value === '' && r !== undefined) return;
      characters += text.length + 1 + column - cells.length;
      if (characters > limits.fileBytes)
        throw new InputError(`${label} is too large: export fewer rows or columns.`);
      const isShownAsDate = t === 'n' && value !== '' && isDate[Number(s)];
      cells[column] = isShownAsDate ? '(date)' : text;
    };
    walkValues(entry, file, 'c', onCell, onOpen);
    return { name, label, text: [...lines, cells.join('\t'), ''].slice(1).join('\n') };
  });
  return sheets.filter(({ text }) => text.trim() !== '');
}
