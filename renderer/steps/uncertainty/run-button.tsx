import { CircleStop, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { JobSummary } from '../../../src/service/events.ts';
import { act } from '../../state/act.ts';
import { useAppState } from '../../state/app-state.ts';
import { Button } from '../../ui/button.tsx';
import { studyJob } from './describe.ts';

export const useStudyJob = (): JobSummary | undefined => useAppState(({ jobs }) => studyJob(jobs));

interface RunButtonProps {
  readonly label: string;
  readonly disabled?: boolean;
  readonly onStart: () => unknown;
}

export function RunButton({ label, disabled, onStart }: RunButtonProps): ReactNode {
  const job = useStudyJob();
  return (
    <Button
      icon={job ? CircleStop : Play}
      variant={job ? 'plain' : 'primary'}
      disabled={job ? job.status === 'cancelling' : disabled}
      onClick={() => (job ? act('cancel', { jobId: job.id }) : onStart())}
    >
      {job ? 'Stop and keep what is done' : label}
    </Button>
  );
}
