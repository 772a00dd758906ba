import type { ReactNode } from 'react';
import type { Subject } from '../../../src/verify/examined-loop.ts';
import { currentRun } from '../../loop/standing.ts';
import { useProject } from '../../state/app-state.ts';
import type { Design } from '../../state/resources.ts';
import { Facts } from '../../ui/figures.tsx';
import { Panel } from '../../ui/layout.tsx';

export function useIsCurrent({ runId }: Design): boolean {
  const run = currentRun(useProject());
  return run?.id === runId && run.stale.length === 0;
}

/** Which case each label stands for. */
export function SubjectsPanel({ subjects = [] }: { subjects?: readonly Subject[] }): ReactNode {
  if (subjects.length === 0) return null;
  return (
    <Panel title="Cases">
      <Facts facts={subjects.map(({ label, name }) => [label, name])} />
    </Panel>
  );
}
