import { Blocks, FileUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Source } from '../../../src/workflow/design-file.ts';
import { useAppState, useProject } from '../../state/app-state.ts';
import { call } from '../../state/call.ts';
import { chooseFiles } from '../../state/importing.ts';
import { resource, useResource } from '../../state/resource.ts';
import { isStudying, latestStudy, useRecalledRun } from '../../studies/studies.ts';
import { StudyFooter, StudyNotice, useStudy } from '../../studies/study-frame.tsx';
import type { Study } from '../../../src/project/studies.ts';
import { Button } from '../../ui/button.tsx';
import { EmptyState, Loading } from '../../ui/empty-state.tsx';
import { Facts } from '../../ui/figures.tsx';
import { formatHz } from '../../ui/format.ts';
import { Panel, Screen } from '../../ui/layout.tsx';
import { RemarksPanel } from '../../ui/message.tsx';
import { SweptResult, SynthesisResult } from './results.tsx';
import { SettingsPanel, settingsOf, start } from './settings-panel.tsx';

const descriptions = resource((source: Source) => call('describeGeneralized', source));

function PlantPanel({ source }: { source: Source }): ReactNode {
  const { value: plant, error } = useResource(descriptions, source);
  const replace = (
    <Button variant="quiet" onClick={() => chooseFiles()}>
      Replace…
    </Button>
  );
  return (
    <Panel title="Generalized plant" aside={replace}>
      {error && <p className="hint tone-danger">{error}</p>}
      {plant && (
        <Facts
          facts={[
            ['File', source.file],
            ['States', plant.states],
            ['Inputs w, u', `${plant.disturbances}, ${plant.controls}`],
            ['Outputs z, y', `${plant.errors}, ${plant.measurements}`],
            ['Time', plant.Ts ? `Sampled at ${formatHz(1 / plant.Ts)}` : 'Continuous'],
          ]}
        />
      )}
    </Panel>
  );
}

function PlantScreen({ source }: { source: Source }): ReactNode {
  const job = useAppState(({ jobs }) => isStudying(jobs, 'synthesis'));
  const isOwn = (study: Study | null): boolean =>
    study?.kind !== 'reduce' && study?.plant === source.file;
  const [project, recalled] = [useProject(), useRecalledRun()];
  const run = recalled && isOwn(recalled.study) ? recalled : latestStudy(project, isOwn);
  const { value: stored, isLoading, error } = useStudy(run);
  const result = stored && 'kind' in stored.result ? stored.result : undefined;
  const shown = result?.kind === 'synth' || result?.kind === 'sweep' ? result : undefined;
  const [settings, setSettings] = useState(settingsOf(run?.study));
  return (
    <Screen
      panels={
        <>
          <PlantPanel source={source} />
          <SettingsPanel
            settings={settings}
            onChange={(changes) => setSettings((now) => ({ ...now, ...changes }))}
          />
          <RemarksPanel warnings={shown?.warnings} remarks={shown?.remarks} />
        </>
      }
      footer={
        <StudyFooter
          {...{ job, run }}
          label={settings.task === 'sweep' ? 'Sweep the orders' : 'Synthesize'}
          onStart={() => start(settings)}
        />
      }
    >
      <StudyNotice {...{ job, run }} />
      {run && shown ? (
        shown.kind === 'synth' ? (
          <SynthesisResult key={run.id} runId={run.id} result={shown} />
        ) : (
          <SweptResult key={run.id} runId={run.id} sweep={shown} />
        )
      ) : isLoading || error ? (
        <Loading error={error} />
      ) : (
        <EmptyState icon={Blocks} title="There is no controller yet">
          Full order shows the best that can be done, and a sweep how few states come close to it.
        </EmptyState>
      )}
    </Screen>
  );
}

export function SynthesisScreen(): ReactNode {
  const { generalizedPlant: source } = useProject().workspace;
  if (source) return <PlantScreen key={source.file} source={source} />;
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
