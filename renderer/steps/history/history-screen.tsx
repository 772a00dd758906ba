import { CircleStop, FileUp, History } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ascending } from '../../../src/base/numbers.ts';
import { chooseDesignFile } from '../../design-files/open.tsx';
import { currentRun } from '../../loop/standing.ts';
import { act } from '../../state/act.ts';
import { useAppState, useProject } from '../../state/app-state.ts';
import { stopAwaiting, useAwaited, useAwaitedRun } from '../../state/awaited.ts';
import { useResource } from '../../state/resource.ts';
import { estimates } from '../../state/resources.ts';
import { StudyNotice } from '../../studies/study-frame.tsx';
import { Button } from '../../ui/button.tsx';
import { EmptyState, Loading } from '../../ui/empty-state.tsx';
import { Screen } from '../../ui/layout.tsx';
import { Remarks } from '../../ui/message.tsx';
import { EstimatePlots } from '../data/records/estimate-view.tsx';
import { Comparison } from './comparison.tsx';
import { hasController } from './describe-run.ts';
import { RunDetails } from './run-details.tsx';
import { NotesPanel, RunPanel } from './run-panel.tsx';
import { RunTable } from './run-table.tsx';
import './history.css';

function EstimateRun({ runId }: { runId: number }): ReactNode {
  const { value: estimate, error } = useResource(estimates, runId);
  if (!estimate) return <Loading error={error} />;
  return (
    <>
      <Remarks isCard remarks={estimate.remarks} />
      <EstimatePlots estimate={estimate} isBrief />
    </>
  );
}

export function HistoryScreen(): ReactNode {
  const project = useProject();
  const [selected, setSelected] = useState((currentRun(project) ?? project.runs.at(-1))?.id);
  const [compared, setCompared] = useState<readonly number[]>([]);
  const [{ jobId }, awaited] = [useAwaited(), useAwaitedRun()];
  const job = useAppState(({ jobs }) => jobs.find(({ id }) => id === jobId));
  const run = project.runs.find(({ id }) => id === (awaited ?? selected)) ?? project.runs.at(0);
  const footer = job ? (
    <Button
      icon={CircleStop}
      disabled={job.status === 'cancelling'}
      onClick={() => act('cancel', { jobId: job.id })}
    >
      Stop and keep what is done
    </Button>
  ) : (
    <Button icon={FileUp} onClick={chooseDesignFile}>
      Run a design file…
    </Button>
  );
  const notice = <StudyNotice job={job} run={undefined} />;
  if (!run) {
    return (
      <Screen panels={<NotesPanel />} footer={footer}>
        {notice}
        <EmptyState icon={History} title="No runs yet">
          Each estimate, fit and controller will be kept here, with the data and settings that made
          it.
        </EmptyState>
      </Screen>
    );
  }
  const toggle = (runId: number): void =>
    setCompared(
      compared.includes(runId)
        ? compared.filter((id) => id !== runId)
        : [...compared, runId].sort(ascending),
    );
  const select = (runId: number): void => {
    if (!job) stopAwaiting();
    setSelected(runId);
  };
  const shown = compared.length === 0 && hasController(run) ? [run.id] : compared;
  return (
    <Screen
      panels={
        <>
          <RunPanel key={run.id} run={run} />
          <NotesPanel />
        </>
      }
      footer={footer}
    >
      {notice}
      <RunTable selected={run.id} compared={compared} onSelect={select} onToggle={toggle} />
      {shown.length > 0 && <Comparison runIds={shown} />}
      {shown.length === 0 && run.kind === 'estimate' && run.output !== null && (
        <EstimateRun runId={run.id} />
      )}
      {shown.length === 0 && run.kind !== 'estimate' && <RunDetails key={run.id} run={run} />}
    </Screen>
  );
}
