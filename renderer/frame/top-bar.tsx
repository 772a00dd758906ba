import { Copy, FilePlus, FolderOpen, House, Redo2, CircleStop, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useAppState, useProject } from '../state/app-state.ts';
import { useRunningSearch } from '../state/search.ts';
import { ToneIcon } from '../ui/tone.tsx';
import { ActionButton, WindowButtons } from './action-button.tsx';
import { Logo } from './logo.tsx';

function JobStatus(): ReactNode {
  const jobs = useAppState((state) => state.jobs);
  const stage = useRunningSearch()?.stage;
  const job = jobs.at(0);
  return (
    <div className={job && 'job-status'}>
      {job && <ToneIcon tone="busy" size={14} />}
      <span role="status" className="truncated">
        {job?.status === 'cancelling' ? 'Stopping…' : job?.label}
      </span>
      {job && (
        <>
          <span className="hint truncated">
            {stage}
            {jobs.length > 1 && ` · ${jobs.length - 1} waiting`}
          </span>
          <ActionButton action="cancel" icon={CircleStop} />
        </>
      )}
    </div>
  );
}

export function TopBar(): ReactNode {
  const { name, path, undoLabel, redoLabel } = useProject();
  return (
    <header className="top-bar">
      <div className="top-bar-project">
        <Logo size={26} />
        <strong className="truncated" title={path}>
          {name}
        </strong>
        <span className="hint">Saved as you go</span>
      </div>
      <JobStatus />
      <div className="top-bar-tools">
        <ActionButton
          action="undo"
          icon={Undo2}
          label={undoLabel ? `Undo: ${undoLabel}` : 'Undo'}
          disabled={!undoLabel}
        />
        <ActionButton
          action="redo"
          icon={Redo2}
          label={redoLabel ? `Redo: ${redoLabel}` : 'Redo'}
          disabled={!redoLabel}
        />
        <hr />
        <ActionButton action="new-project" icon={FilePlus} />
        <ActionButton action="open-project" icon={FolderOpen} />
        <ActionButton action="save-copy" icon={Copy} />
        <ActionButton action="close-project" icon={House} />
        <hr />
        <WindowButtons />
      </div>
    </header>
  );
}
