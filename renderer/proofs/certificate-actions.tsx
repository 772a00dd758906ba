import { Download, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RunSummary } from '../../src/project/overview.ts';
import { outcomes } from '../loop/standing.ts';
import { act } from '../state/act.ts';
import { useAppState, useProject } from '../state/app-state.ts';
import { saveRun } from '../studies/studies.ts';
import { useStudy } from '../studies/study-frame.tsx';
import { Button } from '../ui/button.tsx';
import { Callout } from '../ui/callout.tsx';
import './proofs.css';

const useIsChecking = (): boolean =>
  useAppState(({ jobs }) => jobs.some(({ kind }) => kind === 'check'));

/** For a footer. A run that proved nothing has none. */
export function CertificateActions({ run }: { run: RunSummary | undefined }): ReactNode {
  const [{ name }, isChecking] = [useProject(), useIsChecking()];
  if (run?.status !== 'ok' || run.output === null) return null;
  const { id, output: file } = run;
  return (
    <div className="certificate-actions">
      <Button icon={Download} onClick={() => saveRun(id, `${name} certificate ${id}`)}>
        Save certificate…
      </Button>
      <Button
        icon={ShieldCheck}
        disabled={isChecking}
        onClick={() => act('checkCertificate', { file })}
      >
        Recheck
      </Button>
    </div>
  );
}

/** How the latest recheck of a run's certificate ended. */
export function RecheckNotice({ run }: { run: RunSummary }): ReactNode {
  const [{ runs }, isChecking] = [useProject(), useIsChecking()];
  const check = runs.findLast(({ kind, parents }) => kind === 'check' && parents.includes(run.id));
  const result = useStudy(check).value?.result;
  if (isChecking) return <Callout tone="busy" title="Checking the certificate…" />;
  if (!check || !result) return null;
  return 'valid' in result && result.valid ? (
    <Callout tone="success" title="Rechecked: valid.">
      {result.statement}
    </Callout>
  ) : (
    <Callout
      tone={outcomes[check.status].tone}
      title={`Recheck: ${outcomes[check.status].label.toLowerCase()}.`}
    >
      {check.message}
    </Callout>
  );
}
