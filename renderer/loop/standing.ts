// How a controller stands: whether it is current, and whether it may go on a machine.
import { counted, listed } from '../../src/base/phrases.ts';
import type { DesignInputs, StaleReason } from '../../src/project/lineage.ts';
import type { ProjectOverview, RunSummary } from '../../src/project/overview.ts';
import { describeMethod } from '../../src/synthesize/methods/descriptions.ts';
import { useProject } from '../state/app-state.ts';
import { useResource, type Loaded } from '../state/resource.ts';
import { designs, type Design } from '../state/resources.ts';
import type { Tone } from '../ui/tone.tsx';

export const currentRun = ({ runs, workspace }: ProjectOverview): RunSummary | undefined =>
  runs.findLast(({ id }) => id === workspace.controllerRun);

export const useCurrentDesign = (): Loaded<Design> =>
  useResource(designs, useProject().workspace.controllerRun);

export function useIsCurrent({ runId }: Design): boolean {
  const run = currentRun(useProject());
  return run?.id === runId && run.stale.length === 0;
}

export const outcomes: Record<RunSummary['status'], { tone: Tone; label: string }> = {
  ok: { tone: 'success', label: 'OK' },
  conflict: { tone: 'danger', label: 'Limits conflict' },
  unstable: { tone: 'danger', label: 'Unstable' },
  unverified: { tone: 'danger', label: 'Not shown stable' },
  'goals-not-met': { tone: 'danger', label: 'Goals not met' },
  refused: { tone: 'danger', label: 'Export refused' },
  planned: { tone: 'neutral', label: 'Planned' },
  'not-proven': { tone: 'warning', label: 'Not proven' },
  invalid: { tone: 'danger', label: 'Not valid' },
  optimal: { tone: 'success', label: 'Optimal' },
  'optimal-inaccurate': { tone: 'warning', label: 'Optimal, to fewer digits' },
  'infeasible-primal': { tone: 'info', label: 'Infeasible' },
  'infeasible-dual': { tone: 'info', label: 'Dual infeasible' },
  stalled: { tone: 'danger', label: 'Stalled' },
  'out-of-iterations': { tone: 'danger', label: 'Out of iterations' },
  cancelled: { tone: 'neutral', label: 'Stopped' },
  'not-found': { tone: 'danger', label: 'None found' },
  'bad-input': { tone: 'danger', label: 'Refused' },
  'numerical-failure': { tone: 'danger', label: 'Failed' },
  'internal-error': { tone: 'danger', label: 'Failed' },
  'solver-died': { tone: 'danger', label: 'Failed' },
};

const changed: Record<StaleReason, string> = {
  data: 'the data',
  model: 'the model',
  goals: 'the goals',
  structure: 'the structure',
  target: 'the sampling',
};

export const describeChanges = (stale: readonly StaleReason[]): string =>
  listed(
    stale.map((reason) => changed[reason]),
    'and',
  );

export function describeStructure(structure: DesignInputs['structure']): string {
  if (structure.kind === 'full-order') return 'Full order';
  if (structure.kind === 'fixed-order') {
    const { order, method = 'tune' } = structure;
    return `Order ${order}${method === 'tune' ? '' : `, ${describeMethod(method).title}`}`;
  }
  const decoupled = structure.actuatorMatrix ? ', decoupled' : '';
  if (structure.kind === 'pid')
    return `PID${structure.notches ? `, ${counted(structure.notches, 'notch', 'notches')}` : ''}${decoupled}`;
  const { diagonal, entries } = structure;
  return diagonal && !entries
    ? `Chain of ${counted(diagonal.length, 'block')}${decoupled}`
    : `Pattern of chains${decoupled}`;
}
