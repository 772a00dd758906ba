// A browser has no dialog that gives a path, so this one lists folders through the service.
import { CornerLeftUp, FileBox, Folder } from 'lucide-react';
import { useEffect, useId, useState, type ReactNode } from 'react';
import type { CommandOutput } from '../../src/service/commands/index.ts';
import { isProjectName } from '../../src/service/protocol.ts';
import { call } from '../state/call.ts';
import { IconButton } from '../ui/button.tsx';
import { Field } from '../ui/field.tsx';
import { messageOf } from '../ui/message-of.ts';
import { Dialog, type Answer } from './dialog.tsx';

export interface FolderQuestion {
  readonly title: string;
  readonly submitLabel: string;
  /** Asks for a name within the folder. Without it, an existing project is chosen. */
  readonly name?: { readonly label: string; readonly suggested: string; readonly hint?: string };
}

const within = (folder: string, name: string): string =>
  name ? `${folder.replace(/[\\/]$/, '')}${folder.startsWith('/') ? '/' : '\\'}${name}` : folder;

export function FolderDialog(props: FolderQuestion & { answer: Answer<string> }): ReactNode {
  const { title, submitLabel, answer } = props;
  const id = useId();
  const [wanted, setWanted] = useState<{ path?: string }>({});
  const [listing, setListing] = useState<CommandOutput<'listFolder'>>();
  const [problem, setProblem] = useState<string>();
  const [typed, setTyped] = useState<string>();
  const [name, setName] = useState(props.name?.suggested ?? '');
  const path = (typed ?? listing?.path ?? '').trim();
  const isProject = !props.name && isProjectName(path);

  useEffect(() => {
    call('listFolder', wanted).then(
      (found) => {
        setListing(found);
        setProblem(undefined);
      },
      (error: unknown) => setProblem(messageOf(error)),
    );
  }, [wanted]);

  function enter(folder: string): void {
    setTyped(undefined);
    setWanted({ path: folder });
  }

  const entries = [...(listing?.folders ?? []), ...(props.name ? [] : (listing?.projects ?? []))];
  return (
    <Dialog
      title={title}
      onDismiss={() => answer(null)}
      submit={{
        label: submitLabel,
        disabled: props.name ? path === '' : !isProject,
        run: () => answer(within(path, name.trim())),
      }}
    >
      <Field
        id={id}
        label={props.name ? 'Folder' : 'Folder or project file'}
        problem={problem}
        isStacked
      >
        <input
          id={id}
          className="input"
          type="text"
          spellCheck={false}
          // Otherwise the first listing's path could land in the midst of what is typed.
          readOnly={!listing && !problem}
          value={typed ?? listing?.path ?? ''}
          onChange={(event) => setTyped(event.target.value)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || isProject || !typed) return;
            event.preventDefault();
            setWanted({ path });
          }}
        />
        <IconButton
          icon={CornerLeftUp}
          label="Up one folder"
          disabled={!listing?.parent}
          onClick={() => listing?.parent && enter(listing.parent)}
        />
      </Field>
      <ul className="folder-list" aria-label="Contents">
        {entries.map((entry, place) => (
          // Keyed by place, so that the focus stays in the list on entering a folder.
          <li key={place}>
            <button
              type="button"
              className="row-button"
              onClick={() => (entry.isFolder ? enter : answer)(entry.path)}
            >
              {entry.isFolder ? (
                <Folder size={15} aria-hidden />
              ) : (
                <FileBox size={15} aria-hidden />
              )}
              <span className="truncated">{entry.name}</span>
            </button>
          </li>
        ))}
        {listing && entries.length === 0 && (
          <li className="hint">No {props.name ? 'folders' : 'folders or projects'} in here.</li>
        )}
      </ul>
      {props.name && (
        <Field id={`${id}-name`} label={props.name.label} hint={props.name.hint} isStacked>
          <input
            id={`${id}-name`}
            className="input"
            type="text"
            value={name}
            onChange={(event) => setName(event.target.value)}
          />
        </Field>
      )}
    </Dialog>
  );
}
