import type { ReactNode } from 'react';
import { range } from '../../../src/base/numbers.ts';
import type { TableOptions } from '../../../src/formats/response-table.ts';
import { useProject } from '../../state/app-state.ts';
import { useResource } from '../../state/resource.ts';
import { sources, type ReadSource } from '../../state/resources.ts';
import { SelectField } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { TextField } from '../../ui/text-field.tsx';
import { changeReading, ReadingSetting } from './reading-panel.tsx';

const LONGEST_NAME = 200;

const nameFields = [
  { name: 'variable', id: 'variable', label: 'Variable or sheet' },
  { name: 'frequencyVariable', id: 'frequency-variable', label: 'Variable with the frequencies' },
] as const;

/** As "output,input", which can be compared. */
function entriesOf({ response, model }: Partial<ReadSource> = {}): string[] {
  const outputs = response?.outputs ?? model?.system.D.rows ?? 0;
  const inputs = response?.inputs ?? model?.system.D.columns ?? 0;
  return range(outputs).flatMap((i) => range(inputs).map((j) => `${i + 1},${j + 1}`));
}

/** Which part of a file is the plant: a variable of several, or one entry of a matrix. */
export function ContentsPanel({ place, source }: { place: number; source: ReadSource }): ReactNode {
  const { file, table = {} } = useProject().workspace.plants[place];
  const { entry, ...whole } = table;
  const uncut = useResource(sources, entry ? { file, table: whole } : null).value;
  const entries = entriesOf(entry ? uncut : source);
  const messages = [source.problem ?? '', ...source.warnings].join();
  const isInQuestion = (name: keyof TableOptions, flag: string): boolean =>
    name in table || messages.includes(`--${flag}`);
  // Both at once, so that neither leaves while it is being typed in.
  const hasNames = nameFields.some(({ name, id }) => isInQuestion(name, id));
  const hasUnit = !source.cells && isInQuestion('frequencyUnit', 'frequency-unit');
  const hasEntries = entries.length > 1 || entry !== undefined;
  if (!hasNames && !hasUnit && !hasEntries) return null;
  return (
    <Panel title="What to take">
      {hasNames &&
        nameFields.map(({ name, ...field }) => (
          <TextField
            key={name}
            {...field}
            placeholder="Auto"
            maxLength={LONGEST_NAME}
            value={table[name] ?? ''}
            onSave={(text, gesture) =>
              changeReading(place, { [name]: text.trim() || undefined }, gesture)
            }
          />
        ))}
      {hasUnit && <ReadingSetting place={place} name="frequencyUnit" value={table.frequencyUnit} />}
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
