import { Check, Shrink } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { limits } from '../../../src/base/limits.ts';
import type { ProjectOverview } from '../../../src/project/overview.ts';
import type { CommandInput } from '../../../src/service/commands/index.ts';
import { act } from '../../state/act.ts';
import { useAppState, useProject } from '../../state/app-state.ts';
import { notify } from '../../state/toasts.ts';
import { isStudying, latestStudy, useRecalledRun } from '../../studies/studies.ts';
import { StudyFooter, StudyNotice, useStudy } from '../../studies/study-frame.tsx';
import { Button } from '../../ui/button.tsx';
import { SelectField, type Options } from '../../ui/choice.tsx';
import { EmptyState, Loading } from '../../ui/empty-state.tsx';
import { Panel, Screen } from '../../ui/layout.tsx';
import { RemarksPanel } from '../../ui/message.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { between, wholeNumber } from '../../ui/rules.ts';
import { ReductionView } from './reduction-view.tsx';
import { takeController } from './take.ts';
import { WeightField, weightSource, type Weight } from './weight-field.tsx';

type Request = CommandInput<'reduce'>;
type Method = NonNullable<Request['method']>;
type Settings = Required<Omit<Request, 'of' | 'inputWeight' | 'outputWeight'>> &
  Record<'inputWeight' | 'outputWeight', Weight>;

const usual: Settings = {
  order: 4,
  method: 'closed-loop',
  bandHz: [10, 1000],
  inputWeight: { from: 'none' },
  outputWeight: { from: 'band' },
  truncate: false,
  removeUnstable: false,
};

const methods: Options<Method> = [
  ['balanced', 'Plain'],
  ['weighted', 'Weighted'],
  ['closed-loop', 'In closed loop'],
];

function subjectsOf({
  workspace,
  plants,
  runs,
}: ProjectOverview): { label: string; of: Request['of'] }[] {
  const synthesis = runs.findLast(({ kind, status }) => kind === 'synth' && status === 'ok');
  return [
    ...(workspace.controllerRun === null
      ? []
      : [{ label: 'Current controller', of: { runId: workspace.controllerRun } }]),
    ...(synthesis ? [{ label: 'Last synthesis', of: { runId: synthesis.id } }] : []),
    ...plants.flatMap(({ status, isSketched }, plant) =>
      status === 'ready' && !isSketched
        ? { label: plants.length > 1 ? `Model ${plant + 1}` : 'Model', of: { plant } }
        : [],
    ),
  ];
}

export function ReductionScreen({ picker }: { picker: ReactNode }): ReactNode {
  const project = useProject();
  const job = useAppState(({ jobs }) => isStudying(jobs, 'orders'));
  const recalled = useRecalledRun();
  const run =
    recalled?.kind === 'reduce' ? recalled : latestStudy(project, ({ kind }) => kind === 'reduce');
  const { value: stored, isLoading, error } = useStudy(run);
  const result = stored && 'reduced' in stored.result ? stored.result : undefined;
  const isTakable =
    run?.status === 'ok' &&
    project.runs.some(({ id, kind }) => kind === 'design' && run.parents.includes(id));

  const subjects = subjectsOf(project);
  const [chosen, setChosen] = useState<string>();
  const subject = subjects.find(({ label }) => label === chosen) ?? subjects.at(0);
  const [settings, setSettings] = useState(usual);
  const change = (changes: Partial<Settings>): void =>
    setSettings((now) => ({ ...now, ...changes }));
  const hasLoop = subject !== undefined && 'runId' in subject.of;
  const method = settings.method === 'closed-loop' && !hasLoop ? 'balanced' : settings.method;
  const [low, high] = settings.bandHz;
  const isWeighted = method === 'weighted';
  const hasBand = isWeighted && settings.outputWeight.from === 'band';
  const weights = isWeighted ? [settings.inputWeight, settings.outputWeight] : [];
  const models = subjects.flatMap(({ label, of }) =>
    'plant' in of ? [[of.plant, label] as const] : [],
  );
  const start = async (of: Request['of']): Promise<void> => {
    if (weights.some(({ from, file }) => from === 'file' && file === undefined)) {
      notify('danger', "Choose the weight's file first.");
      return;
    }
    const [inputWeight, outputWeight] = weights.map(weightSource);
    await act('reduce', {
      ...settings,
      ...{ of, method, inputWeight, outputWeight },
      bandHz: hasBand ? settings.bandHz : undefined,
    });
  };
  return (
    <Screen
      panels={
        <>
          <Panel title="Reduction">
            {picker}
            {subject && (
              <SelectField
                label="Reduce the"
                value={subject.label}
                options={subjects.map(({ label }) => [label, label])}
                onChange={setChosen}
              />
            )}
            <NumberField
              id="order"
              label="To order"
              step={1}
              value={settings.order}
              rule={wholeNumber(0, limits.states)}
              onCommit={(order) => change({ order })}
            />
            <SelectField
              id="method"
              label="Method"
              value={method}
              options={methods.filter(([one]) => hasLoop || one !== 'closed-loop')}
              onChange={(next) => change({ method: next })}
            />
            {isWeighted && (
              <>
                <WeightField
                  side="input"
                  value={settings.inputWeight}
                  models={models}
                  onChange={(inputWeight) => change({ inputWeight })}
                />
                <WeightField
                  side="output"
                  value={settings.outputWeight}
                  models={models}
                  onChange={(outputWeight) => change({ outputWeight })}
                />
              </>
            )}
            {hasBand && (
              <>
                <NumberField
                  label="Band from"
                  unit="Hz"
                  value={low}
                  rule={between(0, high, 'It must lie below the end of the band.')}
                  onCommit={(hz) => change({ bandHz: [hz, high] })}
                />
                <NumberField
                  label="Band to"
                  unit="Hz"
                  value={high}
                  rule={between(low, Infinity, 'It must lie above the start of the band.')}
                  onCommit={(hz) => change({ bandHz: [low, hz] })}
                />
              </>
            )}
            <SelectField
              id="truncate"
              label="Keep the gain at"
              value={settings.truncate}
              options={[
                [false, '0 Hz'],
                [true, 'High frequencies'],
              ]}
              onChange={(truncate) => change({ truncate })}
            />
            <SelectField
              id="remove-unstable"
              label="Unstable modes"
              value={settings.removeUnstable}
              options={[
                [false, 'Keep'],
                [true, 'Remove'],
              ]}
              onChange={(removeUnstable) => change({ removeUnstable })}
            />
          </Panel>
          <RemarksPanel warnings={result?.warnings} remarks={result?.remarks} />
        </>
      }
      footer={
        subject && (
          <>
            <StudyFooter {...{ job, run }} label="Reduce" onStart={() => start(subject.of)} />
            {isTakable && (
              <Button icon={Check} onClick={() => takeController(run.id)}>
                Check and use this controller
              </Button>
            )}
          </>
        )
      }
    >
      <StudyNotice {...{ job, run }} />
      {result && stored?.design.kind === 'reduce' ? (
        <ReductionView source={stored.design.model} result={result} />
      ) : isLoading || error ? (
        <Loading error={error} />
      ) : (
        <EmptyState
          icon={Shrink}
          title={
            subject ? 'Leave out the states that matter least' : 'There is nothing to reduce yet'
          }
        >
          A reduction takes a controller or a model, and shows what the smaller one loses.
        </EmptyState>
      )}
    </Screen>
  );
}
