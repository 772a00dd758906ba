import { Dices, Download, ShieldCheck } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { RunSummary } from '../../../src/project/overview.ts';
import type { UncertainKind } from '../../../src/project/uncertain.ts';
import { useShownRun } from '../../proofs/shown-run.ts';
import { act } from '../../state/act.ts';
import { useProject } from '../../state/app-state.ts';
import { RunFiles } from '../../studies/run-files.tsx';
import { saveRun, useRecalledRun } from '../../studies/studies.ts';
import { StudyNotice, useStudy } from '../../studies/study-frame.tsx';
import { Button } from '../../ui/button.tsx';
import { Callout } from '../../ui/callout.tsx';
import { Segmented } from '../../ui/choice.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { Screen } from '../../ui/layout.tsx';
import { LabelsOfKeys } from '../../ui/message.tsx';
import { loadStudy, runStudy } from './actions.ts';
import { ProblemCard, SettingsPanels, useForm } from './form/form-view.tsx';
import { isFormOf, isTyped, labelsOfKeys } from './form/form.ts';
import { LawExport } from './results/law-export.tsx';
import { LawExportPanels } from './results/law-settings.tsx';
import { LawVerification } from './results/law-verification.tsx';
import { RunView } from './results/run-view.tsx';
import { RunButton, useStudyJob } from './run-button.tsx';
import { StartPanel } from './start-panel.tsx';

type View = 'Problem' | 'Result' | 'Code' | 'Verify' | 'Export';

const furtherViews: Partial<Record<UncertainKind, View[]>> = {
  'robust-lq': ['Code'],
  purified: ['Verify', 'Export'],
};
const viewsOfRuns: Partial<Record<RunSummary['kind'], View>> = {
  verify: 'Verify',
  export: 'Export',
};

/** A result must not pass for that of a form which has changed since. */
function OtherSettings({ kind, run }: { kind: UncertainKind; run: RunSummary }): ReactNode {
  const [form, design] = [useForm(kind), useStudy(run).value?.design];
  if (!design || !isTyped(design) || isFormOf(design, form)) return null;
  const take = (): Promise<boolean> => loadStudy(`Take the settings of run ${run.id}`, design);
  return (
    <Callout
      tone="warning"
      title="Other settings:"
      action={<Button onClick={take}>Take its settings</Button>}
    >
      this is run {run.id}, and the form differs from it.
    </Callout>
  );
}

function Outcome({
  kind,
  view,
  run,
}: {
  kind: UncertainKind;
  view: View;
  run?: RunSummary;
}): ReactNode {
  const job = useStudyJob();
  if (job) return <StudyNotice {...{ job, run }} />;
  if (!run) {
    return (
      <EmptyState icon={Dices} title="There is no result yet">
        Type the problem or load an example, and run the study.
      </EmptyState>
    );
  }
  const isUsable = run.status === 'ok';
  return (
    <>
      <OtherSettings {...{ kind, run }} />
      {view === 'Result' && <RunView run={run} />}
      {view !== 'Result' && !isUsable && <StudyNotice job={undefined} run={run} />}
      {view === 'Code' && isUsable && <RunFiles runId={run.id} />}
      {view === 'Verify' && isUsable && <LawVerification law={run} />}
      {view === 'Export' && isUsable && <LawExport law={run} />}
    </>
  );
}

function RunActions({ run: { id, output: file } }: { run: RunSummary }): ReactNode {
  const { name } = useProject();
  return (
    <div className="study-buttons">
      <Button icon={Download} onClick={() => saveRun(id, `${name} run ${id}`)}>
        Save the files…
      </Button>
      {file !== null && (
        <Button icon={ShieldCheck} onClick={() => act('checkCertificate', { file })}>
          Recheck
        </Button>
      )}
    </div>
  );
}

interface TypedScreenProps {
  readonly kind: UncertainKind;
  readonly picker: ReactNode;
  readonly onSwitch: (kind: UncertainKind) => void;
}

export function TypedScreen({ kind, picker, onSwitch }: TypedScreenProps): ReactNode {
  const [{ runs }, recalled, job] = [useProject(), useRecalledRun(), useStudyJob()];
  const shown = useShownRun((one) => one.kind === kind);
  // A law's check or export that was chosen in the history brings its law along.
  const follower = recalled?.uncertain?.study === kind ? recalled : undefined;
  const run = runs.find(({ id }) => id === follower?.uncertain?.subjectRun) ?? shown;
  const [view, setView] = useState<View>(
    (follower && viewsOfRuns[follower.kind]) ?? ((run ?? job) ? 'Result' : 'Problem'),
  );
  const labels = labelsOfKeys(kind, useForm(kind));
  const views: View[] = ['Problem', 'Result', ...(furtherViews[kind] ?? [])];
  function onLoad(loaded: UncertainKind): void {
    setView('Problem');
    onSwitch(loaded);
  }
  return (
    <Screen
      panels={
        <>
          <StartPanel {...{ kind, picker, onLoad }} />
          {view === 'Export' ? <LawExportPanels law={run} /> : <SettingsPanels kind={kind} />}
        </>
      }
      footer={
        <>
          <RunButton
            label="Run the study"
            onStart={async () => setView((await runStudy(kind)) ? 'Result' : 'Problem')}
          />
          {run?.status === 'ok' && !job && view !== 'Export' && <RunActions run={run} />}
        </>
      }
    >
      <div className="study-views">
        <Segmented<View>
          label="View"
          value={view}
          options={views.map((name) => [name, name])}
          onChange={setView}
        />
      </div>
      {view === 'Problem' ? (
        <ProblemCard kind={kind} />
      ) : (
        <LabelsOfKeys value={labels}>
          <Outcome {...{ kind, view, run }} />
        </LabelsOfKeys>
      )}
    </Screen>
  );
}
