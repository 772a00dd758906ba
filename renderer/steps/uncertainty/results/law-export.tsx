import { Download, FileCode } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RunSummary } from '../../../../src/project/overview.ts';
import { isOfKind } from '../../../../src/workflow/outcome.ts';
import { confirm } from '../../../dialogs/dialog.tsx';
import { act } from '../../../state/act.ts';
import { useProject } from '../../../state/app-state.ts';
import { RunFiles } from '../../../studies/run-files.tsx';
import { saveRun } from '../../../studies/studies.ts';
import { StudyNotice, useStudy } from '../../../studies/study-frame.tsx';
import { Button } from '../../../ui/button.tsx';
import { Callout } from '../../../ui/callout.tsx';
import { EmptyState, Loading } from '../../../ui/empty-state.tsx';
import { formatDb } from '../../../ui/format.ts';
import { Remarks } from '../../../ui/message.tsx';
import { RecheckCard } from '../../export/recheck-card.tsx';
import { useFollower, WithController, type LawProps } from './law-parts.tsx';
import { lawSettings, useLawSize } from './law-settings.tsx';

/** What speaks against the law itself, which its export does not know of. */
function useDoubts(law: RunSummary): string[] {
  const [{ requirements }, result] = [useProject().workspace, useStudy(law).value?.result];
  if (!result || !isOfKind(result, 'purified')) return [];
  const { sensitivityPeakDb: peakDb, warnings } = result;
  if ((peakDb ?? 0) <= requirements.sensitivityPeakDb) return warnings;
  return [`It misses your requirements: sensitivity peak ${formatDb(peakDb)}.`, ...warnings];
}

export function LawExport({ law }: LawProps): ReactNode {
  const [{ name, workspace }, run] = [useProject(), useFollower(law, 'export')];
  const [doubts, size] = [useDoubts(law), useLawSize(law)];
  const { value, error } = useStudy(run);
  if (run && !value) return <Loading error={error} />;
  const start = (
    <Button
      variant="primary"
      onClick={() =>
        act('exportLaw', (now) => ({ runId: law.id, settings: lawSettings(now.workspace, size) }))
      }
    >
      Make the code
    </Button>
  );
  if (!run || value?.design.kind !== 'export' || !isOfKind(value.result, 'export')) {
    return (
      <WithController law={law}>
        <StudyNotice job={undefined} run={run} />
        <EmptyState icon={FileCode} title="Code for the law’s controller" action={start}>
          Choose the targets. The loop is checked again with their rounded coefficients.
        </EmptyState>
      </WithController>
    );
  }
  const { status, export: outcome, remarks } = value.result;
  const warnings = [...doubts, ...value.result.warnings];
  const made = value.design.export ?? {};
  const isAsChosen =
    JSON.stringify(lawSettings({ exporting: made, lawExporting: made }, size)) ===
    JSON.stringify(lawSettings(workspace, size));
  async function save(runId: number): Promise<void> {
    if (
      warnings.length === 0 ||
      (await confirm('Save this controller anyway?', warnings, 'Save anyway'))
    )
      await saveRun(runId, `${name} controller`);
  }
  const saveButton = (
    <Button variant="primary" icon={Download} onClick={() => save(run.id)}>
      Save the code…
    </Button>
  );
  return (
    <>
      <StudyNotice job={undefined} run={run} />
      {!isAsChosen && (
        <Callout tone="warning" title="Other choices:" action={start}>
          this is run {run.id}, and its targets, limits or names differ from yours.
        </Callout>
      )}
      {status === 'ok' && (
        <Callout tone="success" action={saveButton}>
          The code is rechecked. It is for u = K·(r − y).
        </Callout>
      )}
      <Remarks isCard {...{ warnings, remarks }} />
      <RecheckCard outcome={outcome} />
      {status === 'ok' && <RunFiles runId={run.id} />}
    </>
  );
}
