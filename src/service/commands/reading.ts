import { InputError } from '../../base/errors.ts';
import { parseJson } from '../../formats/json.ts';
import { modelToJson } from '../../formats/model-json.ts';
import { formatOf } from '../../formats/read-data-file.ts';
import { previewTable, type TablePreview } from '../../formats/response-table.ts';
import { decodeText } from '../../formats/text.ts';
import { readSheets } from '../../formats/xlsx/workbook.ts';
import { zipEntries } from '../../formats/zip.ts';
import { inputOf } from '../../project/cases.ts';
import { sketchOf } from '../../project/sketches.ts';
import { plantSourceSchema, type Source } from '../../workflow/design-file.ts';
import { sourceSchema } from '../../workflow/source.ts';
import { orRefusal } from '../reader/contents.ts';
import { query } from './command.ts';

const PREVIEW_ROWS = 12;

/** The text of the file, or of the sheet in use. */
function textOf(bytes: Uint8Array, { file, table }: Source): string | undefined {
  const format = formatOf(bytes, file);
  if (format !== 'xlsx') return format === 'text' ? decodeText(bytes, file) : undefined;
  const sheets = readSheets(zipEntries(bytes, file), file);
  return (sheets.length === 1 ? sheets[0] : sheets.find(({ name }) => name === table?.variable))
    ?.text;
}

/** Nothing for a file that is not of the kind that `read` takes. */
function fromText<Value>(
  bytes: Uint8Array,
  source: Source,
  read: (text: string) => Value,
): Value | null {
  const value = orRefusal(() => {
    const text = textOf(bytes, source);
    return text === undefined ? null : read(text);
  });
  return value instanceof InputError ? null : value;
}

export const readingCommands = {
  /** A file of the project as it reads with the given options, with its first rows where it is a table. */
  readSource: query(sourceSchema, ({ project }, source) => {
    const { file } = source;
    const [input, bytes] = [inputOf(project, source), project.files.read(file)];
    const read = 'kind' in input ? input : undefined;
    const table = read?.kind === 'response' ? read : undefined;
    const cells = (text: string): TablePreview => previewTable(text, file, PREVIEW_ROWS);
    return {
      problem: 'kind' in input ? null : input.message,
      cells: read && !table ? null : fromText(bytes, source, cells),
      layout: table?.layout ?? null,
      warnings: read?.warnings ?? [],
      response: table
        ? {
            outputs: table.response.outputs,
            inputs: table.response.inputs,
            frequencyHz: Array.from(table.response.frequencyHz),
            values: Array.from(table.response.values),
            coherence: table.response.coherence ? Array.from(table.response.coherence) : null,
          }
        : null,
      model: read?.kind === 'model' ? modelToJson(read.model) : null,
      /** A model in JSON as it was written, to be edited. */
      written:
        read?.kind === 'model' ? fromText(bytes, source, (text) => parseJson(text, file)) : null,
    };
  }),

  /** What tuning with no fit continues a response by, and the band of the lines that it uses. */
  sketchSource: query(plantSourceSchema, ({ project }, source) => {
    const input = inputOf(project, source);
    if (!('response' in input)) throw new InputError(`${source.file} holds no response.`);
    const sketch = sketchOf(input.response, source.fit);
    if (!('model' in sketch)) throw new InputError(`${source.file}: ${sketch.message}`);
    return { model: modelToJson(sketch.model), bandHz: sketch.bandHz };
  }),

  /** A file's variables, and which of them can be chosen. */
  listContents: query(sourceSchema, ({ project, reader }, source) =>
    reader.run('contents', source, [project.files.contents(source.file)]),
  ),
};
