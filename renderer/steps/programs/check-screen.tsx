import { CircleStop, FileUp, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { RegionTable } from '../../proofs/region-table.tsx';
import { useShownRun } from '../../proofs/shown-run.ts';
import { act } from '../../state/act.ts';
import { useAppState } from '../../state/app-state.ts';
import { chooseFileToStore } from '../../state/sending.ts';
import { beginStudy } from '../../studies/studies.ts';
import { StudyNotice, useStudy } from '../../studies/study-frame.tsx';
import { Button } from '../../ui/button.tsx';
import { Callout } from '../../ui/callout.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { Facts } from '../../ui/figures.tsx';
import { Panel, Screen } from '../../ui/layout.tsx';

const chooseCertificate = (): void =>
  chooseFileToStore((file) => {
    beginStudy();
    return act('checkCertificate', { file });
  });

export function CheckScreen({ picker }: { picker: ReactNode }): ReactNode {
  const job = useAppState(({ jobs }) => jobs.find(({ kind }) => kind === 'check'));
  const run = useShownRun(({ kind }) => kind === 'check');
  const stored = useStudy(run).value?.result;
  const result = !job && stored && 'valid' in stored ? stored : undefined;
  return (
    <Screen
      panels={
        <Panel title="Problem">
          {picker}
          <p className="hint">
            The checker shares no code with the solvers, and accounts for all rounding.
          </p>
          {run && result && (
            <Facts
              facts={[
                ['File', run.files[0]],
                ['Method', result.method],
                ['Digest', result.digest],
              ]}
            />
          )}
        </Panel>
      }
      footer={
        job ? (
          <Button icon={CircleStop} onClick={() => act('cancel', { jobId: job.id })}>
            Stop
          </Button>
        ) : (
          <Button icon={FileUp} variant="primary" onClick={chooseCertificate}>
            Check a certificate…
          </Button>
        )
      }
    >
      <StudyNotice {...{ job, run }} />
      {result?.valid && (
        <>
          <Callout tone="success" title="Valid.">
            {result.statement}
          </Callout>
          <RegionTable region={result.region} />
        </>
      )}
      {!run && !job && (
        <EmptyState icon={ShieldCheck} title="No certificate has been checked yet">
          Choose a certificate.json. It holds its own problem, so nothing else is needed.
        </EmptyState>
      )}
    </Screen>
  );
}
