import { Play, CircleStop } from 'lucide-react';
import type { ReactNode } from 'react';
import { useIsTuning, useProject } from '../state/app-state.ts';
import { cancelTuning, solve } from '../state/solving.ts';
import { Button } from '../ui/button.tsx';
import { currentRun } from './standing.ts';

export function TuneButton(): ReactNode {
  const run = currentRun(useProject());
  if (useIsTuning()) {
    return (
      <Button icon={CircleStop} onClick={cancelTuning}>
        Stop and keep the best
      </Button>
    );
  }
  const isSettled = run?.status === 'ok' && run.stale.length === 0;
  return (
    <Button
      icon={Play}
      variant={isSettled ? 'plain' : 'primary'}
      onClick={() => solve({ search: 'global' })}
    >
      {run ? 'Tune afresh' : 'Tune a controller'}
    </Button>
  );
}
