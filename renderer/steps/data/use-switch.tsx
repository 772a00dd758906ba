import type { ReactNode } from 'react';
import { useProject } from '../../state/app-state.ts';
import { Segmented } from '../../ui/choice.tsx';
import { editPlant } from './cases-panel.tsx';

/** For a file that could be a response or model, or time records. */
export function UseSwitch({ place }: { place: number }): ReactNode {
  const isRecords = useProject().workspace.plants[place].recording !== undefined;
  const change = (asRecords: boolean): Promise<unknown> =>
    editPlant('Change how the file is used', place, ({ file, recording }) => ({
      file: recording?.records[0].file ?? file,
      table: undefined,
      recording: asRecords ? { records: [{ file }] } : undefined,
      confirmed: false,
    }));
  return (
    <Segmented
      label="Use the file as"
      value={isRecords}
      options={[
        [false, 'Response or model'],
        [true, 'Time records'],
      ]}
      onChange={change}
    />
  );
}
