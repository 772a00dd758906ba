import { useDeferredValue, useMemo, type ReactNode } from 'react';
import { withSpectrumPeaks } from '../../../src/specify/spectrum/with-peaks.ts';
import { guidingModel } from '../../../src/workflow/direct.ts';
import { ControllerNotice } from '../../loop/controller-notice.tsx';
import { aimedGamma } from '../../loop/cost.ts';
import type { Problem } from '../../loop/gates.tsx';
import { blocksFor, limitTraces } from '../../loop/limit-traces.ts';
import { LoopFigures } from '../../loop/loop-figures.tsx';
import { BlockPlot } from '../../loop/loop-plots.tsx';
import { SamplingPanel } from '../../loop/sample-rate.tsx';
import { currentRun } from '../../loop/standing.ts';
import { TuneButton } from '../../loop/tune-button.tsx';
import { useTuningView } from '../../loop/use-tuning-view.ts';
import { useProject } from '../../state/app-state.ts';
import { useAxisInView } from '../../state/navigation.ts';
import { Callout } from '../../ui/callout.tsx';
import { CardGrid, Screen } from '../../ui/layout.tsx';
import { DisturbancesPanel } from './disturbances-panel.tsx';
import { goalTraces } from './goal-traces.ts';
import { GoalsPanel } from './goals-panel.tsx';
import { LimitsPanel } from './limits-panel.tsx';
import { ProblemPanel } from './problem-panel.tsx';
import { useGoalsDraft } from './use-goals-draft.ts';
import { useSpectrumFits } from './use-spectrum-fits.ts';
import { WeightsPanel } from './weights-panel.tsx';

export function GoalsScreen({ problem }: { problem: Problem }): ReactNode {
  const axes = problem.goals.length;
  const axis = useAxisInView(axes);
  const project = useProject();
  const { limits, objective } = project.workspace;
  const run = currentRun(project);
  const draft = useGoalsDraft(problem, run !== undefined && !run.stale.includes('structure'));
  const view = useTuningView(problem, draft.trial);
  const { band, loops } = view;
  const model = useMemo(() => guidingModel(problem.cases[0], problem.goals), [problem]);
  const goals = useDeferredValue(draft.goals);
  const fits = useSpectrumFits();
  const { plots, refusal } = useMemo(() => {
    const drawn = goalTraces(model, withSpectrumPeaks(goals, fits ?? []), axis, band);
    return {
      refusal: drawn.refusal,
      plots: blocksFor(limits, axes).map((block) => ({
        block,
        bounds: [
          drawn.traces[block] ?? [],
          limitTraces(limits, block, { axes, axis, band }),
        ].flat(),
      })),
    };
  }, [model, goals, fits, limits, axes, axis, band]);
  const failure = draft.failure ?? refusal;
  const busy = useDeferredValue(view.isBusy || draft.isAwaitingTrial);
  return (
    <Screen
      panels={
        <>
          <GoalsPanel {...{ problem, draft, axis }} />
          <SamplingPanel target={problem.inputs.target} />
          <LimitsPanel problem={problem} />
          <DisturbancesPanel {...{ problem, draft }} />
          <ProblemPanel {...{ problem, draft }} />
          <WeightsPanel {...{ problem, draft }} />
        </>
      }
      footer={<TuneButton />}
    >
      {failure ? (
        <Callout tone="warning">{failure}</Callout>
      ) : (
        <ControllerNotice isRetuning={draft.isActive} />
      )}
      <LoopFigures {...{ view, axis }} />
      <CardGrid isDimmed={(view.isStale && !draft.isActive) || draft.failure !== undefined}>
        {plots.map(({ block, bounds }) => (
          <BlockPlot key={block} {...{ block, bounds, loops, axis, band, busy }} />
        ))}
      </CardGrid>
      <p className="hint">
        The grey dashed lines are your goals. A controller with γ = {aimedGamma(problem.goals)} or
        less stays below them all
        {objective === 'h2' && ', but H2 lowers the rms and may cross them'}.
      </p>
    </Screen>
  );
}
