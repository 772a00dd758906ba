import { FileDown } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { isProjectName } from '../../src/service/protocol.ts';
import { isDialogOpen } from '../dialogs/dialog.tsx';
import { importFiles } from '../state/importing.ts';
import { notify } from '../state/toasts.ts';
import { desktop } from '../transport/index.ts';
import { EmptyState } from '../ui/empty-state.tsx';
import { perform } from './actions.ts';

function take(files: readonly File[]): void {
  const project = files.find(({ name }) => isProjectName(name));
  if (!project) void importFiles(files);
  else if (desktop) perform({ kind: 'open-path', path: desktop.pathOf(project) });
  else {
    notify('info', `A browser does not tell where ${project.name} is: choose it in the list.`);
    perform({ kind: 'open-project' });
  }
}

/** Takes files dropped anywhere in the window. */
export function DropTarget(): ReactNode {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (
      type: 'dragover' | 'dragleave' | 'drop',
      handle: (event: DragEvent) => void,
    ): void =>
      window.addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          if (!isDialogOpen()) handle(event);
        },
        { signal: listening.signal },
      );
    on('dragover', () => setIsOver(true));
    on('dragleave', ({ relatedTarget }) => setIsOver(relatedTarget !== null));
    on('drop', ({ dataTransfer }) => {
      setIsOver(false);
      take([...(dataTransfer?.files ?? [])]);
    });
    return () => listening.abort();
  }, []);
  return (
    isOver && (
      <div className="drop-target">
        <EmptyState icon={FileDown} title="Drop to import">
          A response, a model or time records become a case of the plant. A project or a design file
          opens.
        </EmptyState>
      </div>
    )
  );
}
