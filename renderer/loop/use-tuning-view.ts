// What Goals and Controller draw: the newest controller there is, on the present models.
import { useDeferredValue, useMemo } from 'react';
import type { StateSpace } from '../../src/lti/state-space.ts';
import type { AxisGoals } from '../../src/specify/goals.ts';
import { loopDelay } from '../../src/specify/loop-delay.ts';
import type { ObjectiveName } from '../../src/synthesize/objectives.ts';
import type { ResponseTrace } from '../plots/index.ts';
import { useIsTuning, useProject } from '../state/app-state.ts';
import { systemOf, type Design } from '../state/resources.ts';
import { useRunningSearch } from '../state/search.ts';
import { asDesigned, closeLoops, loopBand, plantTraces, type Band, type Loop } from './curves.ts';
import type { Problem } from './gates.tsx';
import { currentRun, useCurrentDesign } from './standing.ts';

/** A controller that is neither checked nor saved. */
export interface Trial {
  readonly controller: StateSpace;
  readonly gamma?: number;
  readonly lowerBound?: number | null;
}

export interface TuningView {
  readonly band: Band;
  readonly goals: readonly AxisGoals[];
  /** The norm that the figures of `trial`, or else of `design`, are. */
  readonly objective?: ObjectiveName;
  readonly plants: readonly ResponseTrace[];
  /** Empty without a controller. */
  readonly loops: readonly Loop[];
  /** The current run, if its controller has the plant's size. */
  readonly design?: Design;
  /** Present while the loops are not those of `design`. */
  readonly trial?: Trial;
  readonly isStale: boolean;
  /** Whether newer loops are on their way. */
  readonly isBusy: boolean;
}

function useSearchTrial(): Trial | undefined {
  const { best, gammas, lowerBound } = useRunningSearch() ?? {};
  const controller = useMemo(() => best && systemOf(best), [best]);
  return controller && { controller, gamma: gammas?.at(-1), lowerBound };
}

export function useTuningView({ cases, inputs, goals }: Problem, own?: Trial): TuningView {
  const { sampleRateHz, extraDelay } = inputs.target;
  const { band, plants } = useMemo(() => {
    const shown = loopBand(goals, sampleRateHz);
    const delays = cases.map(
      ({ model }) => loopDelay(model, sampleRateHz, goals, extraDelay).designedFor,
    );
    return { band: shown, plants: plantTraces(cases, shown, delays) };
  }, [cases, goals, sampleRateHz, extraDelay]);

  const { value: current, isLoading } = useCurrentDesign();
  const design = current?.result.goals.length === goals.length ? current : undefined;
  const searching = useSearchTrial();
  const trial = own ?? searching;
  const newest = trial?.controller ?? design?.controller;
  // Drawn in the background, so that typing and dragging never wait for the curves.
  const controller = useDeferredValue(newest);
  const loops = useMemo(
    () =>
      controller?.D.rows === goals.length ? closeLoops(plants, asDesigned(controller, cases)) : [],
    [plants, cases, controller, goals.length],
  );
  const isStale = Boolean(currentRun(useProject())?.stale.length) && !trial;
  const isBusy = useIsTuning() || isLoading || controller !== newest;
  const { objective } = trial || !design ? inputs : design.settings;
  return { band, goals, objective, plants, loops, design, trial, isStale, isBusy };
}
