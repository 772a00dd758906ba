import { CircleStop, Download, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RunSummary } from '../../src/project/overview.ts';
import type { JobSummary } from '../../src/service/events.ts';
import { outcomes } from '../loop/standing.ts';
import { act } from '../state/act.ts';
import { useProject } from '../state/app-state.ts';
import { useResource, type Loaded } from '../state/resource.ts';
import { useSearch } from '../state/search.ts';
import { Button } from '../ui/button.tsx';
import { Callout } from '../ui/callout.tsx';
import { formatGamma } from '../ui/format.ts';
import { Message } from '../ui/message.tsx';
import { beginStudy, saveRun, storedRuns } from './studies.ts';

type StoredRun = Awaited<ReturnType<typeof storedRuns.get>>;

/** Never another run's result, not even while this one loads. */
export function useStudy(run: RunSummary | undefined): Loaded<StoredRun> {
  const loaded = useResource(storedRuns, run?.id ?? null);
  return loaded.value?.id === run?.id ? loaded : { ...loaded, value: undefined };
}

interface StudyProps {
  /** The job that is running or waiting, and the run that is shown. */
  readonly job: JobSummary | undefined;
  readonly run: RunSummary | undefined;
}

/** How far the job has come, or else why the run gave nothing of use. */
export function StudyNotice({ job, run }: StudyProps): ReactNode {
  const { jobId, stage, gammas, lowerBound } = useSearch();
  if (job) {
    const figures = [
      gammas.length > 0 && `The lowest cost so far is ${formatGamma(gammas.at(-1))}.`,
      lowerBound !== undefined && `The best possible is ${formatGamma(lowerBound)}.`,
    ];
    return (
      <Callout tone="busy" title={`${jobId === job.id && stage ? stage : job.label}…`}>
        {jobId === job.id && figures.filter(Boolean).join(' ')}
      </Callout>
    );
  }
  if (!run || run.status === 'ok') return null;
  const { tone, label } = outcomes[run.status];
  return (
    <Callout tone={tone} title={`${label}.`}>
      <Message text={run.message ?? ''} />
    </Callout>
  );
}

interface FooterProps extends StudyProps {
  readonly label: string;
  readonly onStart: () => unknown;
}

export function StudyFooter({ job, run, label, onStart }: FooterProps): ReactNode {
  const { name } = useProject();
  return (
    <>
      <Button
        icon={job ? CircleStop : Play}
        variant={job ? 'plain' : 'primary'}
        onClick={() => {
          if (job) return act('cancel', { jobId: job.id });
          beginStudy();
          return onStart();
        }}
      >
        {job ? 'Stop and keep what is done' : label}
      </Button>
      {run?.status === 'ok' && (
        <Button icon={Download} onClick={() => saveRun(run.id, `${name} run ${run.id}`)}>
          Save the files…
        </Button>
      )}
    </>
  );
}
