import { BadgeCheck, CircleStop } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { RunSummary } from '../../../src/project/overview.ts';
import { costName } from '../../loop/cost.ts';
import { WithDesign } from '../../loop/gates.tsx';
import { describeChanges, describeStructure } from '../../loop/standing.ts';
import { CertificateActions } from '../../proofs/certificate-actions.tsx';
import { useShownRun } from '../../proofs/shown-run.ts';
import { act } from '../../state/act.ts';
import { useAppState, useProject } from '../../state/app-state.ts';
import { call } from '../../state/call.ts';
import { resource, useResource } from '../../state/resource.ts';
import { StudyNotice, useStudy } from '../../studies/study-frame.tsx';
import { Button } from '../../ui/button.tsx';
import { SelectField } from '../../ui/choice.tsx';
import { EmptyState, Loading } from '../../ui/empty-state.tsx';
import { certifyControls } from '../../ui/flag-controls.ts';
import { Panel, Screen } from '../../ui/layout.tsx';
import { ControlsOfFlags, Message } from '../../ui/message.tsx';
import { runSettings } from '../history/describe-run.ts';
import { settingsOf, useDraft, type Family } from './draft.ts';
import { MethodPanel } from './method-panel.tsx';
import { RegionPanel } from './region-panel.tsx';
import { StartFooter } from './start-footer.tsx';
import { subjectsOf } from './subjects.ts';
import { ResultView, RunningView } from './views.tsx';
import './certify.css';

const families = resource((runId: number) => call('listTunables', { runId }));
const NO_FAMILY: Family = { tunables: [], isStateSpace: false };

function Outcome({ run }: { run: RunSummary | undefined }): ReactNode {
  const { value: stored, error } = useStudy(run);
  if (!run) {
    return (
      <EmptyState icon={BadgeCheck} title="Is there more to gain by tuning?">
        A certificate proves that no controller within the ranges does better than a bound. A better
        one that turns up on the way is yours to take.
      </EmptyState>
    );
  }
  if (!stored) return <Loading error={error} />;
  if ('tunables' in stored.result) return <ResultView run={run} result={stored.result} />;
  return <StudyNotice job={undefined} run={run} />;
}

function SubjectHint({ subject }: { subject: RunSummary }): ReactNode {
  const { inputs } = useProject();
  if (!subject.design) return runSettings(subject);
  if (subject.stale.length > 0)
    return `It was made before ${describeChanges(subject.stale)} changed, and is certified as it was then.`;
  return [
    subject.design.objective === 'h2' && 'The bound is on γ, not on the H2 cost.',
    inputs?.limits && 'The region includes controllers that break your hard limits.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function CertifyScreen(): ReactNode {
  const subjects = subjectsOf(useProject());
  const job = useAppState(({ jobs }) => jobs.find(({ kind }) => kind === 'certify'));
  const run = useShownRun(({ certified }) => certified !== undefined);
  const [chosen, setChosen] = useState(run?.certified?.subjectRun);
  const subject = subjects.find(({ id }) => id === chosen) ?? subjects.at(0);
  const { value, error, isLoading } = useResource(families, subject?.id ?? null);
  const family = isLoading ? undefined : value;
  const study = subject?.study;
  const usualNorm = study?.kind === 'synth' && family?.isStateSpace ? study.objective : 'hinf';
  const [draft, onChange] = useDraft(family ?? NO_FAMILY, subject?.kind ?? '', usualNorm);
  if (!subject && !run) return <WithDesign show={() => null} />;
  return (
    <ControlsOfFlags value={certifyControls}>
      <Screen
        panels={
          subject && (
            <>
              <Panel title="Controller">
                <SelectField
                  label="Around"
                  value={subject.id}
                  options={subjects.map(({ id, design }) => [
                    id,
                    design ? describeStructure(design.structure) : `Synthesis, run ${id}`,
                  ])}
                  hint={<SubjectHint subject={subject} />}
                  onChange={setChosen}
                />
                {!family && (
                  <p className={error ? 'hint tone-danger' : 'hint'} aria-busy={!error}>
                    {error ? <Message text={error} /> : 'Listing its parameters…'}
                  </p>
                )}
              </Panel>
              {family && <RegionPanel {...{ family, draft, onChange }} />}
              {family && (
                <MethodPanel {...{ family, draft, onChange }} isGeneralized={!subject.design} />
              )}
            </>
          )
        }
        footer={
          job ? (
            <Button
              icon={CircleStop}
              disabled={job.status === 'cancelling'}
              onClick={() => act('cancel', { jobId: job.id })}
            >
              Stop and keep what is proven
            </Button>
          ) : (
            <>
              {subject && family && (
                <StartFooter request={{ runId: subject.id, settings: settingsOf(draft) }} />
              )}
              <CertificateActions run={run} />
            </>
          )
        }
      >
        {job ? <RunningView job={job} name={costName(draft.objective)} /> : <Outcome run={run} />}
      </Screen>
    </ControlsOfFlags>
  );
}
