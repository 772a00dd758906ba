import { Copy } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { notify } from '../../state/toasts.ts';
import { IconButton } from '../../ui/button.tsx';
import './export.css';

interface PreviewedFile {
  readonly name: string;
  readonly text: string | null;
}

const copy = ({ name, text }: PreviewedFile): Promise<void> =>
  navigator.clipboard.writeText(text ?? '').then(
    () => notify('success', `Copied ${name}.`),
    () => notify('danger', 'The clipboard is not available: select the text and copy it.'),
  );

interface FilePreviewProps {
  readonly files: readonly PreviewedFile[];
  readonly canCopy: boolean;
}

export function FilePreview({ files, canCopy }: FilePreviewProps): ReactNode {
  const [chosen, setChosen] = useState('controller.c');
  const file = files.find(({ name }) => name === chosen) ?? files[0];
  const isPage = file.name.endsWith('.html');
  return (
    <div className="card file-preview">
      <div className="card-header">
        <select
          className="input"
          aria-label="File"
          value={file.name}
          onChange={({ target }) => setChosen(target.value)}
        >
          {files.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <IconButton
          icon={Copy}
          label={`Copy ${file.name}`}
          disabled={!canCopy || file.text === null}
          onClick={() => copy(file)}
        />
      </div>
      <pre role="group" aria-label={file.name} tabIndex={0}>
        {isPage
          ? 'Save the files, and open this one in a browser.'
          : (file.text ?? 'A binary or very long file: save the files to see it.')}
      </pre>
    </div>
  );
}
