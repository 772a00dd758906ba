import { Copy } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { TextFile } from '../../../src/workflow/results.ts';
import { call } from '../../state/call.ts';
import { resource, useResource } from '../../state/resource.ts';
import { notify } from '../../state/toasts.ts';
import { IconButton } from '../../ui/button.tsx';
import { Segmented } from '../../ui/choice.tsx';
import { Loading } from '../../ui/empty-state.tsx';
import './export.css';

const previews = resource((runId: number) => call('previewExport', { runId }));

const copy = ({ name, text }: TextFile): Promise<void> =>
  navigator.clipboard.writeText(text).then(
    () => notify('success', `Copied ${name}.`),
    () => notify('danger', 'The clipboard is not available: select the text and copy it.'),
  );

export function FilePreview({ runId, canCopy }: { runId: number; canCopy: boolean }): ReactNode {
  const { value: files, error, isLoading } = useResource(previews, runId);
  const [chosen, setChosen] = useState('controller.c');
  const file = files?.find(({ name }) => name === chosen) ?? files?.at(0);
  return (
    <div className="card file-preview">
      {files && file ? (
        <>
          <div className="card-header">
            <Segmented
              label="File"
              value={file.name}
              options={files.map(({ name }) => [name, name])}
              onChange={setChosen}
            />
            <IconButton
              icon={Copy}
              label={`Copy ${file.name}`}
              disabled={!canCopy || isLoading}
              onClick={() => copy(file)}
            />
          </div>
          <pre role="group" aria-label={file.name} tabIndex={0}>
            {file.text}
          </pre>
        </>
      ) : (
        <Loading error={error} />
      )}
    </div>
  );
}
