import { range } from '../../base/numbers.ts';
import { ByteLines } from '../byte-lines.ts';
import {
  declaredSeparator,
  isBlank,
  isComment,
  numeralCount,
  withoutTrailingBlanks,
  writtenCells,
} from '../table/cells.ts';
import { headerCells, withUnits } from '../table/header.ts';
import { splitLines } from '../table/lines.ts';
import { resemblesNumber } from '../table/numerals.ts';
import { HEADER_REACH, warnOfSkipped, type Outline } from '../table/outline.ts';
import { lineLabel, type Reading } from '../table/reading.ts';
import { decodeText } from '../text.ts';
import { detectDialect, type Dialect } from './dialect.ts';
import { secondsPerUnit, timeScaleOf } from './timing.ts';

/** The outline of a record's first lines, which is all that is decoded as text. */
export interface RecordHead extends Outline, Dialect {
  /** The byte at which the first row starts. */
  readonly dataStart: number;
  /** The lines of names and units, which may be repeated among the rows. */
  readonly headerLines: readonly string[];
}

const HEAD_LINES = 2000;
const HEAD_BYTES = 2 ** 20;
/** Fewer rows of numbers than this may still be settings. */
const SURE_RUN = 10;
const UNIT =
  /^([([].*[)\]]|[-%1]|°[CF]?|([kmµμun]?(m|N|Nm|V|A|g|rad|Pa|Hz|s)|deg|rpm|[cC]ounts?|cts|inc|[vV]olts?|Amperes?|K)([/·*^²].*)?)$/;

const isUnitsRow = (cells: readonly string[]): boolean =>
  cells.some(Boolean) &&
  cells.every((cell) => cell === '' || UNIT.test(cell) || secondsPerUnit(cell) !== undefined);

/** In capitals, units look like names. A unit of time below `Time` tells that they are not. */
const isUnitsBelow = (names: readonly string[], cells: readonly string[]): boolean =>
  names.some(
    (name, k) => timeScaleOf(name) === null && secondsPerUnit(cells.at(k) ?? '') !== undefined,
  );

const canBeName = (cell: string): boolean =>
  !resemblesNumber(cell) && !/ -?\d+[.,]\d\d+$/.test(cell);

function firstLines(bytes: Uint8Array, reading: Reading): { lines: string[]; starts: number[] } {
  const walk = new ByteLines(bytes.subarray(0, HEAD_BYTES));
  const [texts, starts]: [string[], number[]] = [[], []];
  while (!walk.isAtEnd && texts.length < HEAD_LINES) {
    starts.push(walk.at);
    texts.push(walk.next().replace(/[\x85\u2028\u2029]/g, ' '));
  }
  // This refuses what is not text.
  decodeText(bytes.subarray(0, walk.at), reading.name);
  if (walk.isAtEnd && bytes.length > HEAD_BYTES) texts.pop();
  return { lines: splitLines(texts.join('\n'), reading), starts };
}

/** The place of the first row of the first long run of full rows, or else of the longest run. */
function firstRun(isFull: readonly boolean[]): number {
  let [best, longest, length] = [-1, 0, 0];
  for (let at = 0; at < isFull.length && longest < SURE_RUN; at++) {
    length = isFull[at] ? length + 1 : 0;
    if (length > longest) [best, longest] = [at + 1 - length, length];
  }
  return best;
}

/** Tells titles, names, units and the first row apart. Nothing where no row of numbers is found. */
export function outlineRecords(bytes: Uint8Array, reading: Reading): RecordHead | undefined {
  const { lines, starts } = firstLines(bytes, reading);
  const filled = range(lines.length).filter((line) => !isBlank(lines[line]));
  const texts = filled.map((line) => lines[line]);
  const dialect = detectDialect(texts, (text) => !isComment(text), reading);
  if (!dialect) return undefined;
  const { separator, width, numeric } = dialect;

  const cellsAt = (line: number): string[] => writtenCells(lines[line], separator);
  const valuesAt = (line: number): string[] => {
    const cells = cellsAt(line);
    return numeric.map((column) => cells.at(column) ?? '').filter(Boolean);
  };
  const isRow = (line: number): boolean => resemblesNumber(valuesAt(line).at(0) ?? '');
  const uncommented = filled.filter((line) => !isComment(lines[line]));
  let at = firstRun(
    uncommented.map((line) => isRow(line) && valuesAt(line).every(resemblesNumber)),
  );
  if (at < 0) return undefined;
  const isDamagedRow = (line: number): boolean => 2 * numeralCount(valuesAt(line)) > numeric.length;
  const isNumbered = (line: number): boolean => {
    const cells = withoutTrailingBlanks(cellsAt(line).slice(Number(cellsAt(line)[0] === '')));
    return cells.length > 1 && cells.every((cell, k) => cell === String(k));
  };

  const fits = (cells: readonly string[]): boolean =>
    cells.length === width || (cells.length > width && separator !== 'spaces');
  const namesAt = (line: number): string[] =>
    headerCells(lines[line], separator, width, () => width > 1);
  const isHeader = (line: number): boolean =>
    !declaredSeparator(lines[line]) && fits(namesAt(line)) && namesAt(line).every(canBeName);
  const above = filled.filter((line) => line < uncommented[at]);
  const near = above.slice(-HEADER_REACH);
  const nearest =
    near.findLast((line) => isHeader(line) && !isComment(lines[line])) ?? near.findLast(isHeader);
  let header =
    nearest === undefined ? [] : [above.find((l) => lines[l] === lines[nearest]) ?? nearest];
  if (header.length > 0) {
    const [before, after] = [-1, 1].map((side) => above[above.indexOf(header[0]) + side] ?? -1);
    const holdsUnits = (line: number): boolean =>
      line >= 0 && !isRow(line) && isUnitsRow(namesAt(line));
    if (holdsUnits(after)) header.push(after);
    else if (before >= 0 && fits(namesAt(before)) && !isRow(before)) {
      if (holdsUnits(header[0]) || isUnitsBelow(namesAt(before), namesAt(header[0])))
        header.unshift(before);
    }
    const end = header[header.length - 1];
    at = uncommented.findIndex((line) => line > end && (isRow(line) || isDamagedRow(line)));
  } else {
    const isSetting = (line: number): boolean => cellsAt(line).length < width;
    while (at > 0 && isDamagedRow(uncommented[at - 1]) && !isSetting(uncommented[at - 1])) at--;
    // pandas names its columns 0, 1, 2… where it was given none.
    const hasFractions = (line: number): boolean =>
      valuesAt(line).some((cell) => /[.,]/.test(cell));
    if (isNumbered(uncommented[at]) && uncommented.slice(at + 1, at + 2).some(hasFractions)) {
      reading.warn(`read ${lineLabel(uncommented[at])} as the names of the columns`);
      header = [uncommented[at++]];
    }
  }
  const rows = uncommented.slice(at);
  const skipped = uncommented.slice(0, at).filter((line) => !header.includes(line));
  warnOfSkipped(
    skipped.filter((line) => isRow(line) || line > (header.at(0) ?? rows[0] - 2)),
    reading,
  );
  const [names = [], units = []] = [header.at(0), header.at(1)].map((line) =>
    line === undefined ? undefined : namesAt(line),
  );
  return {
    ...dialect,
    lines,
    rows,
    headerLine: header.at(0) ?? null,
    headerLines: header.map((line) => lines[line]),
    names: withUnits(names, units),
    dataStart: starts[rows[0]],
  };
}
