// The latest controller search, as its progress events tell it.
import { create } from 'zustand';
import type { ModelJson } from '../../src/formats/model-json.ts';
import type { JobProgress } from '../../src/service/events.ts';
import { useAppState } from './app-state.ts';

export interface Search {
  readonly jobId: number | null;
  /** Once it has finished. */
  readonly runId?: number | null;
  readonly stage?: string;
  readonly lowerBound?: number;
  readonly best?: ModelJson;
  /** The lowest γ so far, by time. */
  readonly seconds: readonly number[];
  readonly gammas: readonly number[];
  /** The lower bound at those times, or NaN. */
  readonly bounds: readonly number[];
}

const noSearch: Search = { jobId: null, seconds: [], gammas: [], bounds: [] };

export const useSearch = create<Search>(() => noSearch);

export const forgetSearch = (): void => useSearch.setState(noSearch, true);

export function recordProgress(jobId: number, progress: JobProgress): void {
  useSearch.setState((known) => {
    const search = known.jobId === jobId ? known : { ...noSearch, jobId };
    // An infinite γ arrives as null.
    const gamma = Math.min(progress.gamma ?? Infinity, search.gammas.at(-1) ?? Infinity);
    const lowerBound = progress.lowerBound ?? search.lowerBound;
    return {
      ...search,
      stage: progress.stage,
      lowerBound,
      best: progress.best ?? search.best,
      ...(gamma < Infinity && {
        seconds: [...search.seconds, progress.seconds],
        gammas: [...search.gammas, gamma],
        bounds: [...search.bounds, lowerBound ?? NaN],
      }),
    };
  }, true);
}

export function recordFinish(jobId: number, runId: number | null): void {
  if (useSearch.getState().jobId === jobId) useSearch.setState({ runId });
}

/** The search, for as long as its job runs. */
export function useRunningSearch(): Search | undefined {
  const running = useAppState(({ jobs }) => jobs.at(0)?.id);
  return useSearch((search) => (search.jobId === running ? search : undefined));
}
