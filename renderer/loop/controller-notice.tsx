import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useIsTuning, useProject } from '../state/app-state.ts';
import { solve } from '../state/solving.ts';
import { Button } from '../ui/button.tsx';
import { Callout } from '../ui/callout.tsx';
import { Message } from '../ui/message.tsx';
import { currentRun, describeChanges, outcomes } from './standing.ts';

/** Says so where the current controller is out of date or unfit for a machine. */
export function ControllerNotice({ isRetuning = false }: { isRetuning?: boolean }): ReactNode {
  const project = useProject();
  const isBusy = useIsTuning() || isRetuning;
  const run = currentRun(project);
  if (!run) return null;
  if (run.stale.length > 0 && !isBusy) {
    const isNewProblem = run.stale.includes('data') || run.stale.includes('structure');
    const retune = (
      <Button icon={RefreshCw} onClick={() => solve({ search: isNewProblem ? 'global' : 'local' })}>
        Retune
      </Button>
    );
    return (
      <Callout tone="warning" title="Out of date." action={project.inputs && retune}>
        This controller was made before {describeChanges(run.stale)} changed.
      </Callout>
    );
  }
  return (
    run.message && (
      <Callout tone="danger" title={`${outcomes[run.status].label}.`}>
        <Message text={run.message} />
      </Callout>
    )
  );
}
