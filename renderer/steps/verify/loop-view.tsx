import { useMemo, useState, type ReactNode } from 'react';
import { ControllerNotice } from '../../loop/controller-notice.tsx';
import { closeLoops, loopBand, plantTraces } from '../../loop/curves.ts';
import { blocksFor, limitTraces } from '../../loop/limit-traces.ts';
import { BlockPlot, LoopGainPlot, useLoopGains } from '../../loop/loop-plots.tsx';
import { useIsCurrent } from '../../loop/standing.ts';
import { NyquistPlot } from '../../plots/index.ts';
import { useIsTuning, useProject } from '../../state/app-state.ts';
import { useAxisInView } from '../../state/navigation.ts';
import type { Design } from '../../state/resources.ts';
import { Callout } from '../../ui/callout.tsx';
import { Segmented } from '../../ui/choice.tsx';
import { Card, CardGrid, Panel, Screen } from '../../ui/layout.tsx';
import { RemarksPanel } from '../../ui/message.tsx';
import { LimitsPanel, RejectionPanel } from './limits-panel.tsx';
import { MarginsPanel, RequirementsPanel } from './margin-panels.tsx';
import { describeMargin, missedMargins } from './margins.ts';

export function LoopView({ design }: { design: Design }): ReactNode {
  const project = useProject();
  const { requirements } = project.workspace;
  const { result } = design;
  const axes = result.goals.length;
  const axis = useAxisInView(axes);
  const [showsCoupling, setShowsCoupling] = useState(false);
  const busy = useIsTuning();
  const isCurrent = useIsCurrent(design);

  const { band, loops } = useMemo(() => {
    const shown = loopBand(design.result.goals, design.settings.target.sampleRateHz);
    const delays = design.result.cases.map(({ addedDelay }) => addedDelay);
    return {
      band: shown,
      loops: closeLoops(plantTraces(design.cases, shown, delays), design.discrete),
    };
  }, [design]);
  const loopGains = useLoopGains(loops, axis);
  const shownAxis = showsCoupling && axes > 1 ? null : axis;
  const plots = useMemo(() => {
    const { limits = {} } = design.settings;
    return blocksFor(limits, axes).map((block) => ({
      block,
      bounds: limitTraces(limits, block, { axes, axis: shownAxis, band }),
    }));
  }, [design, axes, shownAxis, band]);
  const missed = isCurrent && result.status === 'ok' ? missedMargins(result, requirements) : [];

  return (
    <Screen
      panels={
        <>
          <MarginsPanel {...{ result, axis, isCurrent }} />
          <LimitsPanel {...{ design, isCurrent }} />
          <RejectionPanel {...{ result, axis }} />
          <RequirementsPanel />
          {axes > 1 && (
            <Panel title="Closed-loop plots">
              <Segmented
                label="Closed-loop plots"
                value={showsCoupling}
                options={[
                  [false, 'This axis'],
                  [true, 'With coupling'],
                ]}
                onChange={setShowsCoupling}
              />
            </Panel>
          )}
          <RemarksPanel warnings={result.warnings} remarks={result.remarks} />
        </>
      }
    >
      <ControllerNotice />
      {missed.length > 0 && (
        <Callout tone="warning" title="Requirements missed:">
          {missed.map((margin) => describeMargin(margin, axes)).join(', ')}.
        </Callout>
      )}
      <CardGrid isDimmed={!isCurrent}>
        <LoopGainPlot
          {...{ loops, axis, band, busy }}
          crossoverHz={result.margins.axes[axis].crossoverHz}
        />
        <Card kind="tall-plot">
          <NyquistPlot
            title="Nyquist"
            loops={loopGains}
            sensitivityPeakDb={requirements.sensitivityPeakDb}
            busy={busy}
          />
        </Card>
        {plots.map(({ block, bounds }) => (
          <BlockPlot key={block} {...{ block, bounds, loops, band, busy }} axis={shownAxis} />
        ))}
      </CardGrid>
    </Screen>
  );
}
