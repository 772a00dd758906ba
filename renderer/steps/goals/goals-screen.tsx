import { useDeferredValue, useMemo, type ReactNode } from 'react';
import { logSpaced } from '../../../src/base/numbers.ts';
import { complex } from '../../../src/linalg/complex.ts';
import { buildResponse } from '../../../src/lti/frequency-response.ts';
import type { Model } from '../../../src/lti/state-space.ts';
import { goalsPerAxis, type AxisGoals } from '../../../src/specify/goals.ts';
import { weightBounds } from '../../../src/specify/weight-bounds.ts';
import { ControllerNotice } from '../../loop/controller-notice.tsx';
import type { Band } from '../../loop/curves.ts';
import type { Problem } from '../../loop/gates.tsx';
import { LoopFigures } from '../../loop/loop-figures.tsx';
import { BlockPlot, closedLoopBlocks } from '../../loop/loop-plots.tsx';
import { SamplingPanel } from '../../loop/sample-rate.tsx';
import { currentRun } from '../../loop/standing.ts';
import { TuneButton } from '../../loop/tune-button.tsx';
import { useTuningView } from '../../loop/use-tuning-view.ts';
import type { ResponseTrace } from '../../plots/index.ts';
import { useProject } from '../../state/app-state.ts';
import { useAxisInView } from '../../state/navigation.ts';
import { Callout } from '../../ui/callout.tsx';
import { CardGrid, Screen } from '../../ui/layout.tsx';
import { GoalsPanel } from './goals-panel.tsx';
import { useGoalsDraft } from './use-goals-draft.ts';

/** Bounds drawn at the γ reached would rise with a poor controller, and so always look met. */
const SOUND_GAMMA = 2;
const BOUND_POINTS = 80;

/** In the order of `closedLoopBlocks`. */
function boundTraces(model: Model, goals: AxisGoals, axis: number, band: Band): ResponseTrace[] {
  const grid = logSpaced(...band, BOUND_POINTS);
  const bounds = weightBounds(model, goals, axis, SOUND_GAMMA, grid);
  return closedLoopBlocks.map((block) => ({
    id: 'bound',
    label: 'Goal',
    role: 'bound',
    response: buildResponse(grid, 1, 1, (point) => complex(bounds[block][point])),
  }));
}

export function GoalsScreen({ problem }: { problem: Problem }): ReactNode {
  const axes = problem.goals.length;
  const axis = useAxisInView(axes);
  const run = currentRun(useProject());
  const draft = useGoalsDraft(
    problem.inputs.goals,
    run !== undefined && !run.stale.includes('structure'),
  );
  const view = useTuningView(problem, draft.trial);
  const { band, loops } = view;
  const { model } = problem.cases[0];
  const goals = useDeferredValue(draft.goals);
  const bounds = useMemo(
    () => boundTraces(model, goalsPerAxis(goals, axes)[axis], axis, band),
    [model, goals, axes, axis, band],
  );
  const busy = useDeferredValue(view.isBusy || draft.isAwaitingTrial);
  return (
    <Screen
      panels={
        <>
          <GoalsPanel {...{ problem, draft, axis }} />
          <SamplingPanel target={problem.inputs.target} />
        </>
      }
      footer={<TuneButton />}
    >
      {draft.failure ? (
        <Callout tone="warning">{draft.failure}</Callout>
      ) : (
        <ControllerNotice isRetuning={draft.isActive} />
      )}
      <LoopFigures {...{ view, axis }} />
      <CardGrid isDimmed={(view.isStale && !draft.isActive) || draft.failure !== undefined}>
        {closedLoopBlocks.map((block, k) => (
          <BlockPlot key={block} {...{ block, loops, axis, band, busy }} bound={bounds[k]} />
        ))}
      </CardGrid>
      <p className="hint">
        The dashed lines are your goals. A controller with γ = {SOUND_GAMMA} or less stays below all
        four.
      </p>
    </Screen>
  );
}
