// A job that no step has asked for, whose run History shows once it is there.
import { create } from 'zustand';
import { goTo } from './navigation.ts';

export const useAwaited = create<{ jobId?: number }>(() => ({}));

/** By job. A job's end can overtake the reply that gives its number. */
const useRunsOfJobs = create<Partial<Record<number, number>>>(() => ({}));

export const recordRun = (jobId: number, runId: number): void =>
  useRunsOfJobs.setState({ [jobId]: runId });

export const stopAwaiting = (): void => useAwaited.setState({ jobId: undefined });

/** Takes the reply of `act`, which is `undefined` after a refusal. */
export function awaitInHistory(jobId: number | undefined): void {
  if (jobId === undefined) return;
  goTo('history');
  useAwaited.setState({ jobId });
}

export function useAwaitedRun(): number | undefined {
  const { jobId } = useAwaited();
  return useRunsOfJobs((runs) => (jobId === undefined ? undefined : runs[jobId]));
}
