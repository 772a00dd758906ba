import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DecimalMark } from '../../../../src/formats/table/options.ts';
import { chooseFiles } from '../../../state/importing.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { SelectField } from '../../../ui/choice.tsx';
import { Panel } from '../../../ui/layout.tsx';
import { changeRecording, type RecordingProps } from './recording.ts';

export function FilesPanel({
  place,
  recording,
  hasText,
}: RecordingProps & { hasText: boolean }): ReactNode {
  const { records } = recording;
  const remove = (file: string): Promise<unknown> =>
    changeRecording('Remove a record', place, (now) => ({
      records: now.records.filter((other) => other.file !== file),
    }));
  const add = (
    <Button variant="quiet" icon={Plus} onClick={() => chooseFiles({ place, as: 'records' })}>
      Add records
    </Button>
  );
  return (
    <Panel title="Record files" aside={add}>
      {records.length > 1 && (
        <ul>
          {records.map(({ file }) => (
            <li key={file} className="row file-line">
              <span className="truncated" title={file}>
                {file}
              </span>
              <IconButton icon={X} label={`Leave out ${file}`} onClick={() => remove(file)} />
            </li>
          ))}
        </ul>
      )}
      {hasText && (
        <SelectField<DecimalMark | undefined>
          id="decimal-mark"
          label="Decimal mark"
          value={records[0].table?.decimalMark}
          options={[
            [undefined, 'Auto'],
            ['.', 'Point'],
            [',', 'Comma'],
          ]}
          onChange={(decimalMark) =>
            changeRecording('Change how the records are read', place, (now) => ({
              records: now.records.map((record) => ({
                ...record,
                table: decimalMark && { decimalMark },
              })),
            }))
          }
        />
      )}
      <p className="hint">Files with the same signals count as further experiments.</p>
    </Panel>
  );
}
