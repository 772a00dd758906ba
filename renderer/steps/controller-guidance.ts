import { currentRun, outcomes } from '../loop/standing.ts';
import { isTuning } from '../state/app-state.ts';
import type { Guidance, Situation } from './step.ts';

/** For the steps that need a sound, current controller: what stands in the way, if anything does. */
export function controllerObstacle({ project, jobs }: Situation): Guidance | undefined {
  const run = currentRun(project);
  if (isTuning(jobs))
    return {
      tone: 'neutral',
      status: 'Waiting',
      advice: 'The solver is at work, and this step follows when it is done.',
    };
  if (!run) return { tone: 'neutral', status: 'No controller', advice: 'Tune a controller first.' };
  if (run.stale.length > 0)
    return {
      tone: 'warning',
      status: 'Out of date',
      advice:
        'The settings have changed since this controller was made: retune it, or undo the change.',
    };
  if (run.status === 'ok') return undefined;
  return {
    tone: 'danger',
    status: outcomes[run.status].label,
    advice:
      'This controller must not go on a machine: ease the goals or limits, or change the structure, and tune again.',
  };
}
