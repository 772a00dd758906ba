// The window's copy of the service's state.
import { createContext, useContext } from 'react';
import { create } from 'zustand';
import type { ProjectOverview } from '../../src/project/overview.ts';
import type { AppState, JobSummary } from '../../src/service/events.ts';
import { call } from './call.ts';
import { reusing } from './reuse.ts';

/** Revision 0 stands for no answer yet. */
export const useAppState = create<AppState & { readonly startFailure?: string }>(() => ({
  revision: 0,
  project: null,
  jobs: [],
  recent: [],
  solverPid: null,
}));

export function receiveState(state: AppState): void {
  const known = useAppState.getState();
  if (state.revision > known.revision) useAppState.setState(reusing(known, state), true);
}

export const refreshState = async (): Promise<void> => receiveState(await call('getState', {}));

export const OpenProject = createContext<ProjectOverview | null>(null);

export function useProject(): ProjectOverview {
  const project = useContext(OpenProject);
  if (!project) throw new Error('No project is open.');
  return project;
}

export const isTuning = (jobs: readonly JobSummary[]): boolean =>
  jobs.some(({ kind }) => kind === 'design');

export const useIsTuning = (): boolean => useAppState(({ jobs }) => isTuning(jobs));
