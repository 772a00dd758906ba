import { z } from 'zod';
import { tableOptionsSchema } from '../../formats/table/options.ts';
import { baseName } from '../../formats/variables/naming.ts';
import { estimateOptionsSchema } from '../../identify/estimate/settings.ts';

export const timeUnits = ['s', 'ms', 'us', 'ns'] as const;

const text = z.string().min(1);
/** Each gives one channel or several, in order. */
const selectors = z.array(text).min(1);
const numberOrVariable = z.union([z.number().positive(), text]);

/** An `estimate` design file, less its files. Whatever is left out is found from the records. */
export const estimateSettingsSchema = estimateOptionsSchema.extend({
  input: selectors.optional(),
  output: selectors.optional(),
  excitation: selectors.optional(),
  sampleRateHz: numberOrVariable.optional(),
  sampleTime: numberOrVariable.optional(),
  time: text.optional(),
  timeUnit: z.enum(timeUnits).optional(),
});

export const recordSourceSchema = z.strictObject({
  file: text,
  /** What the selectors call the file, if it has been renamed since. */
  name: text.optional(),
  table: tableOptionsSchema.optional(),
});

export type EstimateSettings = z.output<typeof estimateSettingsSchema>;
export type RecordSource = z.output<typeof recordSourceSchema>;

/** The records under new file names. Where selectors could tell the difference, each keeps its old one too. */
export function renamedRecords(
  { records, ...settings }: EstimateSettings & { readonly records: readonly RecordSource[] },
  rename: (file: string) => string,
): RecordSource[] {
  const { input, output, excitation, sampleRateHz, sampleTime, time } = settings;
  const texts = [input, output, excitation, sampleRateHz, sampleTime, time].flat().join('\n');
  return records.map((source) => {
    const [file, base] = [rename(source.file), baseName(source.file)];
    const isKnownByPath = base !== source.file && texts.includes(source.file);
    const name = isKnownByPath ? source.file : baseName(file) === base ? undefined : base;
    return { ...source, file, name: source.name ?? name };
  });
}
