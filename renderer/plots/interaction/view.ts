import { createContext, useContext, useState } from 'react';
import { createStore, type StoreApi } from 'zustand';
import type { Interval } from '../types.ts';

export interface View {
  readonly cursor?: number;
  readonly zoom?: Interval;
}

/** A store rather than React state, so that a moving cursor redraws only what subscribes to it. */
export type ViewStore = StoreApi<View>;

export const createView = (): ViewStore => createStore<View>(() => ({}));

export const LinkedView = createContext<ViewStore | undefined>(undefined);

/** Frequency plots use the view of the `LinkedPlots` around them; any other plot has its own. */
export function useView(isFrequency: boolean): ViewStore {
  const linked = useContext(LinkedView);
  const [own] = useState(createView);
  return isFrequency && linked ? linked : own;
}
