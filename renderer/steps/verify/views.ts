import type { ComponentType } from 'react';
import type { Design } from '../../state/resources.ts';
import { LoopView } from './loop-view.tsx';
import { TimeView } from './time/time-view.tsx';

/** A view draws a whole `Screen`, with panels of its own. */
type View = readonly [title: string, Show: ComponentType<{ design: Design }>];

export const views: readonly View[] = [
  // The first is shown at the start.
  ['Loop', LoopView],
  ['Time', TimeView],
];
