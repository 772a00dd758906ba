import type { ComponentType } from 'react';
import type { Design } from '../../state/resources.ts';
import { ChartsView } from './charts-view.tsx';
import { LoopView } from './loop-view.tsx';
import { MarginTableView } from './margin-table-view.tsx';
import { PolesView } from './poles-view.tsx';
import { TimeView } from './time/time-view.tsx';
import { SpectraView } from './spectra/spectra-view.tsx';

/** A view draws a whole `Screen`, with panels of its own. */
type View = readonly [title: string, Show: ComponentType<{ design: Design }>];

export const views: readonly View[] = [
  // The first is shown at the start.
  ['Loop', LoopView],
  ['Margin table', MarginTableView],
  ['Charts', ChartsView],
  ['Poles', PolesView],
  ['Time', TimeView],
  ['Spectra', SpectraView],
];
