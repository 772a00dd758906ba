import type { ReactNode } from 'react';
import { range } from '../../../src/base/numbers.ts';
import type { TableOptions } from '../../../src/formats/response-table.ts';
import type { FileContents } from '../../../src/service/reader/contents.ts';
import { useProject } from '../../state/app-state.ts';
import { useResource } from '../../state/resource.ts';
import { sources, type ReadSource } from '../../state/resources.ts';
import { SelectField, type Options } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { wholeNumber } from '../../ui/rules.ts';
import { TextField } from '../../ui/text-field.tsx';
import { withColumn } from './columns.ts';
import { changeReading, FIRST_COLUMNS, ReadingSetting } from './reading-panel.tsx';

const LONGEST_NAME = 200;
const MOST_COLUMNS = 10_000;

/** What was said of one variable need not hold for the next. */
export const takeVariable = (place: number, variable: string | undefined): Promise<unknown> =>
  changeReading(place, {
    variable,
    ...{
      frequencyVariable: undefined,
      frequencyUnit: undefined,
      entry: undefined,
      columns: undefined,
    },
    ...{ form: undefined, magnitudeUnit: undefined, phaseUnit: undefined },
  });

/** The names to choose from, with the one that is set even if it is not among them. */
export const nameOptions = (
  names: readonly string[],
  set: string | undefined,
  open: string,
): Options<string | undefined> => [
  [undefined, open],
  ...[...new Set([...names, ...(set === undefined ? [] : [set])])].map(
    (name) => [name, name] as const,
  ),
];

/** As "output,input", which can be compared. */
function entriesOf({ response, model }: Partial<ReadSource> = {}): string[] {
  const outputs = response?.outputs ?? model?.system.D.rows ?? 0;
  const inputs = response?.inputs ?? model?.system.D.columns ?? 0;
  return range(outputs).flatMap((i) => range(inputs).map((j) => `${i + 1},${j + 1}`));
}

/** For an array, which has no header to choose from. */
function ColumnNumbers({ place, columns }: { place: number; columns?: number[] }): ReactNode {
  return ['Frequency column', 'First value column', 'Second value column'].map((label, k) => (
    <NumberField
      key={label}
      id={k === 0 ? 'columns' : undefined}
      {...{ label, step: 1, placeholder: 'Auto' }}
      value={columns?.[k]}
      rule={wholeNumber(1, MOST_COLUMNS)}
      onCommit={(column) =>
        changeReading(place, { columns: withColumn(columns ?? FIRST_COLUMNS, k, column) })
      }
      onClear={() => changeReading(place, { columns: undefined })}
    />
  ));
}

interface ContentsPanelProps {
  readonly place: number;
  readonly source: ReadSource;
  readonly contents: FileContents | undefined;
}

/** Which part of a file is the plant: a variable of several, or one entry of a matrix. */
export function ContentsPanel({ place, source, contents }: ContentsPanelProps): ReactNode {
  const { file, table = {} } = useProject().workspace.plants[place];
  const { entry, ...whole } = table;
  const uncut = useResource(sources, entry ? { file, table: whole } : null).value;
  const entries = entriesOf(entry ? uncut : source);
  const messages = [source.problem ?? '', ...source.warnings].join();
  const isInQuestion = (name: keyof TableOptions): boolean =>
    name in table || messages.includes(`--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`);
  const { format, choices = [], variables = [] } = contents ?? {};
  const open = source.problem ? 'Choose…' : 'Auto';
  const isBinary = format !== undefined && format !== 'text' && format !== 'xlsx';
  const isComplexArray = variables.some(
    ({ name, kind, isComplex }) =>
      kind === 'array' && isComplex && name === (table.variable ?? name),
  );
  const vectors = variables.filter(
    ({ kind, isComplex, shape }) =>
      kind === 'array' && !isComplex && shape?.filter((n) => n > 1).length === 1,
  );
  const hasChoices = choices.length > 1 || (format !== 'text' && isInQuestion('variable'));
  const hasGroups = format === 'text' && !source.response && isInQuestion('variable');
  const hasFrequencies = isComplexArray || isInQuestion('frequencyVariable');
  const units = (
    ['frequencyUnit', 'form', 'magnitudeUnit', 'phaseUnit', 'decimalMark'] as const
  ).filter(
    (name) =>
      !source.cells &&
      (isInQuestion(name) || (name === 'frequencyUnit' && isBinary && source.response)),
  );
  const hasColumns = isBinary && isInQuestion('columns');
  const hasEntries = entries.length > 1 || entry !== undefined;
  if (![hasChoices, hasGroups, hasFrequencies, units.length, hasColumns, hasEntries].some(Boolean))
    return null;
  return (
    <Panel title="What to take">
      {hasChoices && (
        <SelectField
          id="variable"
          label={format === 'xlsx' ? 'Sheet' : 'Variable'}
          value={table.variable}
          options={nameOptions(choices, table.variable, open)}
          onChange={(name) => takeVariable(place, name)}
        />
      )}
      {hasGroups && (
        <TextField
          id="variable"
          label="Group of rows"
          maxLength={LONGEST_NAME}
          value={table.variable ?? ''}
          onSave={(text, gesture) =>
            changeReading(place, { variable: text.trim() || undefined }, gesture)
          }
        />
      )}
      {hasFrequencies && (
        <SelectField
          id="frequency-variable"
          label="Frequencies"
          value={table.frequencyVariable}
          options={nameOptions(
            vectors.map(({ name }) => name),
            table.frequencyVariable,
            open,
          )}
          onChange={(frequencyVariable) => changeReading(place, { frequencyVariable })}
        />
      )}
      {hasColumns && <ColumnNumbers place={place} columns={table.columns} />}
      {units.map((name) => (
        <ReadingSetting key={name} {...{ place, name, open }} value={table[name]} />
      ))}
      {hasEntries && (
        <SelectField<string | undefined>
          id="entry"
          label="Entry"
          value={entry?.join()}
          options={[
            [undefined, 'Whole matrix'],
            ...entries.map((one) => [one, one.replace(/(\d+),(\d+)/, 'In $2 → Out $1')] as const),
          ]}
          onChange={(one) => changeReading(place, { entry: one?.split(',').map(Number) })}
        />
      )}
    </Panel>
  );
}
