import type { RunSummary } from '../../src/project/overview.ts';
import { useProject } from '../state/app-state.ts';
import { useRecalledRun } from '../studies/studies.ts';

/** The run that was chosen in the history, or else the latest. */
export function useShownRun(isWanted: (run: RunSummary) => boolean): RunSummary | undefined {
  const [{ runs }, recalled] = [useProject(), useRecalledRun()];
  return recalled && isWanted(recalled) ? recalled : runs.findLast(isWanted);
}
