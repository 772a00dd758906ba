import { Dices } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { Model } from '../../../src/lti/state-space.ts';
import type { ProjectOverview, RunSummary } from '../../../src/project/overview.ts';
import { resonancesOf, type Resonance } from '../../../src/uncertain/model/modal.ts';
import { WithDesign } from '../../loop/gates.tsx';
import { currentRun, describeChanges, useCurrentDesign } from '../../loop/standing.ts';
import { CertificateActions } from '../../proofs/certificate-actions.tsx';
import { useShownRun } from '../../proofs/shown-run.ts';
import { act } from '../../state/act.ts';
import { useProject } from '../../state/app-state.ts';
import { showPlant, usePlantInView } from '../../state/navigation.ts';
import { beginStudy } from '../../studies/studies.ts';
import { StudyNotice } from '../../studies/study-frame.tsx';
import { Callout } from '../../ui/callout.tsx';
import { SelectField } from '../../ui/choice.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { Panel, Screen } from '../../ui/layout.tsx';
import { LoopPanels, questionOn } from './loop-panels.tsx';
import { RunView } from './results/run-view.tsx';
import { RunButton, useStudyJob } from './run-button.tsx';

export const isOutdated = (
  { workspace }: ProjectOverview,
  { uncertain, stale }: RunSummary,
): boolean =>
  uncertain?.study === 'loop' &&
  (stale.length > 0 || uncertain.subjectRun !== workspace.controllerRun);

const useResonances = (model: Model | undefined): Resonance[] =>
  useMemo(() => (model ? resonancesOf(model.system) : []), [model]);

function Outcome({ run }: { run: RunSummary | undefined }): ReactNode {
  const [project, job] = [useProject(), useStudyJob()];
  if (job) return <StudyNotice {...{ job, run }} />;
  if (run) {
    return (
      <>
        {isOutdated(project, run) && (
          <Callout tone="warning" title="Out of date:">
            {run.stale.length > 0 ? describeChanges(run.stale) : 'the controller'} changed since.
            This is about the loop of run {run.uncertain?.subjectRun} as it was.
          </Callout>
        )}
        <RunView run={run} />
      </>
    );
  }
  if (!currentRun(project)) return <WithDesign show={() => null} />;
  return (
    <EmptyState icon={Dices} title="Does the loop hold when the machine differs?">
      Tick what is uncertain. The proof covers every value in the ranges, and a search for the worst
      case shows how tight it is.
    </EmptyState>
  );
}

export function LoopScreen({ picker }: { picker: ReactNode }): ReactNode {
  const [project, { value, isLoading }] = [useProject(), useCurrentDesign()];
  const design = isLoading ? undefined : value;
  const run = useShownRun(({ uncertain }) => uncertain?.study === 'loop');
  const place = usePlantInView(design?.cases.length ?? 0);
  const plant = design?.cases.at(place);
  const model = plant?.isSketch ? undefined : plant?.model;
  const resonances = useResonances(model);
  const asked = questionOn(resonances, project.workspace.loopQuestion);
  const stale = currentRun(project)?.stale ?? [];
  function start(): void {
    if (!design) return;
    beginStudy();
    void act('analyzeLoop', ({ workspace }) => ({
      ...{ runId: design.runId, place },
      settings: questionOn(resonances, workspace.loopQuestion),
    }));
  }
  return (
    <Screen
      panels={
        <>
          <Panel title="Study">
            {picker}
            {design && design.cases.length > 1 && (
              <SelectField
                label="Case"
                value={place}
                options={design.cases.map(({ name }, k) => [k, name] as const)}
                onChange={showPlant}
              />
            )}
            {plant?.isSketch && (
              <p className="hint">Only a model can be varied: tune on a fit first.</p>
            )}
            {stale.length > 0 && (
              <p className="hint">
                The controller was made before {describeChanges(stale)} changed, and its loop is
                analyzed as it was then.
              </p>
            )}
          </Panel>
          {model && <LoopPanels {...{ resonances, asked }} />}
        </>
      }
      footer={
        <>
          <RunButton label="Prove it" disabled={!model} onStart={start} />
          <CertificateActions run={run} />
        </>
      }
    >
      <Outcome run={run} />
    </Screen>
  );
}
