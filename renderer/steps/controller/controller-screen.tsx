import { useMemo, type ReactNode } from 'react';
import { AxisPicker } from '../../loop/axis-picker.tsx';
import { ControllerNotice } from '../../loop/controller-notice.tsx';
import { asDesigned, closeLoops, type Loop } from '../../loop/curves.ts';
import type { Problem } from '../../loop/gates.tsx';
import { LoopFigures } from '../../loop/loop-figures.tsx';
import { BlockPlot, LoopGainPlot } from '../../loop/loop-plots.tsx';
import { currentRun, useCurrentDesign } from '../../loop/standing.ts';
import { TuneButton } from '../../loop/tune-button.tsx';
import { useTuningView } from '../../loop/use-tuning-view.ts';
import { useProject } from '../../state/app-state.ts';
import { useAxisInView } from '../../state/navigation.ts';
import { SeedPanel } from '../../studies/seed-panel.tsx';
import { CardGrid, Panel, Screen } from '../../ui/layout.tsx';
import { RemarksPanel } from '../../ui/message.tsx';
import { ChainPanels } from './chain-panels.tsx';
import { PidPanels } from './pid-panel.tsx';
import { SearchPlot } from './search-plot.tsx';
import { StructurePanel } from './structure-panel.tsx';
import { useSettingsDraft } from './use-settings-draft.ts';
import './controller.css';

export function ControllerScreen({ problem }: { problem: Problem }): ReactNode {
  const axes = problem.goals.length;
  const axis = useAxisInView(axes);
  const run = currentRun(useProject());
  const result = useCurrentDesign().value?.result;
  const lowerBound = result?.lowerBound;
  const draft = useSettingsDraft(
    result?.goals.length === axes && !run?.stale.includes('structure') ? result : undefined,
    problem,
  );
  const view = useTuningView(
    problem,
    draft.trial && { ...draft.trial, lowerBound: run?.stale.length ? null : lowerBound },
  );
  const { band, plants, design, isBusy: busy } = view;

  const before = draft.trial && design?.controller;
  const loops = useMemo(
    (): readonly Loop[] => [
      ...view.loops,
      ...(before
        ? closeLoops(
            [{ id: 'before', label: 'Before', role: 'previous', response: plants[0].response }],
            asDesigned(before, problem.cases),
          )
        : []),
    ],
    [view.loops, before, plants, problem.cases],
  );
  // Every case has the same controller.
  const oneCase = useMemo(
    () =>
      loops
        .filter(({ role }, k) => k === 0 || role === 'previous')
        .map((loop, k) => (k === 0 ? { ...loop, label: 'Now' } : loop)),
    [loops],
  );
  return (
    <Screen
      panels={
        <>
          <StructurePanel problem={problem} />
          {axes > 1 && (
            <Panel title="Axis in view">
              <AxisPicker axes={axes} />
            </Panel>
          )}
          <RemarksPanel warnings={view.isStale ? [] : design?.result.warnings} />
          <PidPanels {...{ draft, axis }} />
          <ChainPanels {...{ draft, axis }} />
          <SeedPanel />
        </>
      }
      footer={<TuneButton />}
    >
      <ControllerNotice />
      <LoopFigures {...{ view, axis }} />
      <CardGrid isDimmed={view.isStale}>
        <LoopGainPlot {...{ loops, axis, band, busy }} />
        <BlockPlot block="S" {...{ loops, axis, band, busy }} />
        {draft.trial ? (
          <BlockPlot block="K" loops={oneCase} {...{ axis, band, busy }} />
        ) : (
          <SearchPlot fallback={<BlockPlot block="K" loops={oneCase} {...{ axis, band }} />} />
        )}
      </CardGrid>
    </Screen>
  );
}
