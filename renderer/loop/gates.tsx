// A screen that needs a model or a controller is wrapped in one of these, which explain a missing one.
import { ChartSpline, Cpu, FileUp } from 'lucide-react';
import { useMemo, type ComponentType, type ReactNode } from 'react';
import type { WorkspaceInputs } from '../../src/project/overview.ts';
import { goalsPerAxis, type AxisGoals } from '../../src/specify/goals.ts';
import { axisCount } from '../../src/workflow/design-checks.ts';
import type { PlantCase } from '../../src/workflow/plant-case.ts';
import { edit } from '../state/act.ts';
import { useIsTuning, useProject } from '../state/app-state.ts';
import { goTo, showPlant } from '../state/navigation.ts';
import { useResource } from '../state/resource.ts';
import { plantCases, sourceOf, type Design } from '../state/resources.ts';
import { Button } from '../ui/button.tsx';
import { EmptyState, Loading } from '../ui/empty-state.tsx';
import { messageOf } from '../ui/message-of.ts';
import { NoFitButton } from './no-fit-button.tsx';
import { useCurrentDesign } from './standing.ts';
import { TuneButton } from './tune-button.tsx';

export interface Problem {
  readonly cases: readonly PlantCase[];
  readonly inputs: WorkspaceInputs;
  /** One for each axis. */
  readonly goals: readonly AxisGoals[];
}

export function NoModel(): ReactNode {
  const { plants } = useProject();
  const place = plants.findIndex(({ status }) => status !== 'ready');
  const status = plants.at(place)?.status;
  const wayTo = (step: 'data' | 'model', label: string): ReactNode => (
    <Button
      variant="primary"
      onClick={() => {
        showPlant(Math.max(0, place));
        goTo(step);
      }}
    >
      {label}
    </Button>
  );
  if (status === 'to-fit') return <EmptyState icon="busy" title="Fitting the model…" />;
  if (status === 'unfitted') {
    return (
      <EmptyState
        icon={ChartSpline}
        title="There is no model yet"
        action={
          <div className="row">
            {wayTo('model', 'Go to Model')}
            <NoFitButton />
          </div>
        }
      >
        {plants[place].problem}
      </EmptyState>
    );
  }
  return (
    <EmptyState icon={FileUp} title="The data come first" action={wayTo('data', 'Go to Data')}>
      {status
        ? 'Confirm the response of each case, and its model is fitted.'
        : 'Import a measured response, time records or a model of the plant.'}
    </EmptyState>
  );
}

function posed(
  cases: readonly PlantCase[],
  inputs: WorkspaceInputs,
): Problem | { clash: 'plant' | 'goals'; message: string } {
  let axes: number | undefined;
  try {
    axes = axisCount(cases);
    return { cases, inputs, goals: goalsPerAxis(inputs.goals, axes) };
  } catch (error) {
    return { clash: axes === undefined ? 'plant' : 'goals', message: messageOf(error) };
  }
}

export function WithProblem({
  show: Show,
}: {
  show: ComponentType<{ problem: Problem }>;
}): ReactNode {
  const { inputs, plants } = useProject();
  const wanted = inputs?.plants.map((plant, k) =>
    inputs.noFit && plants[k].kind === 'response'
      ? { lines: plant }
      : { source: sourceOf(plant), fitRun: plants[k].fitRun },
  );
  const { value: cases, error, isLoading } = useResource(plantCases, wanted ?? null);
  const problem = useMemo(() => cases && inputs && posed(cases, inputs), [cases, inputs]);
  if (!inputs) return <NoModel />;
  if (!problem || isLoading) return <Loading error={error} />;
  if (!('clash' in problem)) return <Show problem={problem} />;
  const [title, label, mend] =
    problem.clash === 'plant'
      ? ['No loop can be closed around this plant', 'Go to Data', () => goTo('data')]
      : [
          'The goals do not suit this plant',
          'Use the suggested goals',
          () => edit('Use the suggested goals', () => ({ goals: null })),
        ];
  return (
    <EmptyState icon="danger" title={title} action={<Button onClick={mend}>{label}</Button>}>
      {problem.message}
    </EmptyState>
  );
}

export function WithDesign({ show: Show }: { show: ComponentType<{ design: Design }> }): ReactNode {
  const { inputs, workspace } = useProject();
  const { value: design, error } = useCurrentDesign();
  const isTuning = useIsTuning();
  if (design) return <Show design={design} />;
  if (workspace.controllerRun !== null) return <Loading error={error} />;
  if (!inputs) return <NoModel />;
  if (isTuning)
    return <EmptyState icon="busy" title="Tuning the controller…" action={<TuneButton />} />;
  return (
    <EmptyState icon={Cpu} title="There is no controller yet" action={<TuneButton />}>
      Tune one for the present goals, and it is checked on the model and on the measurement.
    </EmptyState>
  );
}
