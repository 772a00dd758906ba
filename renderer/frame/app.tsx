import type { ReactNode } from 'react';
import { DialogHost } from '../dialogs/dialog.tsx';
import { StartPage } from '../start/start-page.tsx';
import { OpenProject, useAppState } from '../state/app-state.ts';
import { FILE_INPUT_ID } from '../state/sending.ts';
import { Loading } from '../ui/empty-state.tsx';
import { DropTarget } from './drop-target.tsx';
import { ErrorBoundary } from './error-boundary.tsx';
import { ProjectFrame } from './project-frame.tsx';
import { Toasts } from './toasts.tsx';
import './frame.css';

function Page(): ReactNode {
  const project = useAppState((state) => state.project);
  const hasState = useAppState(({ revision }) => revision > 0);
  const startFailure = useAppState((state) => state.startFailure);
  if (!hasState) return <Loading error={startFailure} />;
  if (!project) return <StartPage />;
  return (
    <OpenProject value={project}>
      <ProjectFrame key={project.path} />
    </OpenProject>
  );
}

export function App(): ReactNode {
  return (
    <div className="app">
      <ErrorBoundary>
        <Page />
      </ErrorBoundary>
      <input id={FILE_INPUT_ID} type="file" hidden />
      <DropTarget />
      <Toasts />
      <DialogHost />
    </div>
  );
}
