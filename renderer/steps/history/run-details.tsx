import type { ReactNode } from 'react';
import type { RunSummary } from '../../../src/project/overview.ts';
import type { StoredRun } from '../../../src/project/runs.ts';
import { isAnswer, isOfKind } from '../../../src/workflow/outcome.ts';
import { outcomes } from '../../loop/standing.ts';
import { homeOf } from '../../proofs/places.ts';
import { RunFiles } from '../../studies/run-files.tsx';
import { useStudy } from '../../studies/study-frame.tsx';
import { Callout } from '../../ui/callout.tsx';
import { Loading } from '../../ui/empty-state.tsx';
import { Remarks } from '../../ui/message.tsx';
import { BoundView } from '../certify/views.tsx';
import { RecheckCard } from '../export/recheck-card.tsx';
import { OptimalityFindings } from '../synthesis/optimality.tsx';
import { RunView } from '../uncertainty/results/run-view.tsx';
import { VerifiedLoop } from '../verify/verified-loop.tsx';
import { AnalysisView } from './analysis-view.tsx';

function Findings({ run, result }: { run: RunSummary; result: StoredRun['result'] }): ReactNode {
  if (isOfKind(result, 'robust')) return <RunView run={run} />;
  if (isOfKind(result, 'verify')) return <VerifiedLoop result={result} />;
  if (isOfKind(result, 'optimality')) return <OptimalityFindings found={result} />;
  if (isOfKind(result, 'certify'))
    return result.status === 'planned' ? (
      <Callout tone="neutral" title="Planned.">
        {result.plan}.
      </Callout>
    ) : (
      <>
        <Callout tone={outcomes[result.status].tone}>{result.meaning}</Callout>
        <BoundView result={result} />
      </>
    );
  return (
    <>
      {isOfKind(result, 'analyze') && <AnalysisView result={result} />}
      {isOfKind(result, 'export') && <RecheckCard outcome={result.export} />}
      <Remarks
        isCard
        warnings={'warnings' in result ? result.warnings : []}
        remarks={'remarks' in result ? result.remarks : []}
      />
    </>
  );
}

/** A run's files, below its findings where no step shows those. */
export function RunDetails({ run }: { run: RunSummary }): ReactNode {
  const { value, error } = useStudy(run);
  if (!value) return <Loading error={error} />;
  return (
    <>
      {!run.study && !homeOf(run) && <Findings run={run} result={value.result} />}
      {isAnswer(run) && <RunFiles runId={run.id} />}
    </>
  );
}
