import { Blocks, FileUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Source } from '../../../src/workflow/design-file.ts';
import { useAppState, useProject } from '../../state/app-state.ts';
import { call } from '../../state/call.ts';
import { chooseFiles } from '../../state/importing.ts';
import { resource, useResource } from '../../state/resource.ts';
import { SeedPanel } from '../../studies/seed-panel.tsx';
import { isOnCases, isStudying, latestStudy, useRecalledRun } from '../../studies/studies.ts';
import { StudyFooter, StudyNotice, useStudy } from '../../studies/study-frame.tsx';
import type { Study } from '../../../src/project/studies.ts';
import { Button } from '../../ui/button.tsx';
import { EmptyState, Loading } from '../../ui/empty-state.tsx';
import { synthesisControls } from '../../ui/flag-controls.ts';
import { Screen } from '../../ui/layout.tsx';
import { ControlsOfFlags, RemarksPanel } from '../../ui/message.tsx';
import { ComparedResult, methodNotes } from './compared-result.tsx';
import { withOwnNames } from './named-settings.ts';
import { PlantPanel, type PlantFacts } from './plant-panel.tsx';
import { SweptResult, SynthesisResult } from './results.tsx';
import { SettingsPanel } from './settings-panel.tsx';
import { forSeveralPlants, settingsOf, start, type Settings } from './settings.ts';
import { StartsPanel } from './starts-panel.tsx';

const actions: Partial<Record<Settings['task'], string>> = {
  sweep: 'Sweep the orders',
  compare: 'Compare the methods',
};

const descriptions = resource((source: Source) => call('describeGeneralized', source));

function PlantScreen({ source, plant }: { source: Source; plant: PlantFacts }): ReactNode {
  const job = useAppState(({ jobs }) => isStudying(jobs, 'synthesis'));
  const [project, recalled] = [useProject(), useRecalledRun()];
  const cases = [source, ...project.workspace.otherGeneralizedPlants];
  const isOwn = (study: Study | null): boolean =>
    study !== null && isOnCases(study, project.workspace);
  const run = recalled && isOwn(recalled.study) ? recalled : latestStudy(project, isOwn);
  const { value: stored, isLoading, error } = useStudy(run);
  const result = stored && 'kind' in stored.result ? stored.result : undefined;
  const shown =
    result?.kind === 'synth' || result?.kind === 'sweep' || result?.kind === 'compare'
      ? result
      : undefined;
  const [form, setForm] = useState(settingsOf(run?.study, plant));
  const hasSeveralPlants = cases.length > 1;
  const settings = hasSeveralPlants ? forSeveralPlants(form) : form;
  return (
    <Screen
      panels={
        <>
          <PlantPanel {...{ cases, plant }} />
          <SettingsPanel
            {...{ settings, hasSeveralPlants }}
            size={plant}
            onChange={(changes) => setForm((now) => ({ ...now, ...changes }))}
          />
          {settings.task === 'chain' && (
            <StartsPanel
              chain={settings.structure}
              size={plant}
              onChange={(structure) => setForm((now) => ({ ...now, structure }))}
            />
          )}
          <SeedPanel />
          <RemarksPanel
            warnings={shown?.warnings}
            remarks={
              shown?.kind === 'compare' ? [...shown.remarks, ...methodNotes(shown)] : shown?.remarks
            }
          />
        </>
      }
      footer={
        <StudyFooter
          {...{ job, run }}
          label={actions[settings.task] ?? 'Synthesize'}
          onStart={() => start({ ...settings, structure: withOwnNames(settings.structure, plant) })}
        />
      }
    >
      <StudyNotice {...{ job, run }} />
      {run && shown ? (
        shown.kind === 'synth' ? (
          <SynthesisResult key={run.id} runId={run.id} result={shown} />
        ) : shown.kind === 'compare' ? (
          <ComparedResult key={run.id} runId={run.id} result={shown} />
        ) : (
          <SweptResult key={run.id} runId={run.id} sweep={shown} />
        )
      ) : isLoading || error ? (
        <Loading error={error} />
      ) : (
        <EmptyState icon={Blocks} title="There is no controller yet">
          {hasSeveralPlants
            ? 'One controller is to serve all the cases, and its cost is that of the worst.'
            : 'Full order shows the best that can be done, and a sweep how few states come close to it.'}
        </EmptyState>
      )}
    </Screen>
  );
}

export function SynthesisScreen(): ReactNode {
  const { generalizedPlant: source } = useProject().workspace;
  const { value: plant, error } = useResource(descriptions, source);
  if (source && plant) {
    // The form outlasts a change of plant, as long as its chain can.
    return (
      <ControlsOfFlags value={synthesisControls}>
        <PlantScreen
          key={[plant.controls, plant.measurements, plant.Ts].join()}
          {...{ source, plant }}
        />
      </ControlsOfFlags>
    );
  }
  if (source) return <Loading error={error} />;
  const choose = (
    <Button variant="primary" icon={FileUp} onClick={() => chooseFiles()}>
      Import a generalized plant…
    </Button>
  );
  return (
    <EmptyState icon={Blocks} title="Bring your own weights" action={choose}>
      A generalized plant has the matrices A, B1, B2, C1, C2, D11, D12 and D21. It needs none of the
      other steps.
    </EmptyState>
  );
}
