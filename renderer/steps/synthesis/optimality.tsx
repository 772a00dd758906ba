import { CircleStop, SearchCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { testRows, verdictTitles, type Verdict } from '../../../src/certify/optimality/verdict.ts';
import type { OptimalityResult } from '../../../src/workflow/optimality.ts';
import { isOfKind } from '../../../src/workflow/outcome.ts';
import type { SynthResult } from '../../../src/workflow/results.ts';
import { act } from '../../state/act.ts';
import { useAppState, useProject } from '../../state/app-state.ts';
import { StudyNotice, useStudy } from '../../studies/study-frame.tsx';
import { Button } from '../../ui/button.tsx';
import { Callout } from '../../ui/callout.tsx';
import { formatHz } from '../../ui/format.ts';
import { Card } from '../../ui/layout.tsx';
import type { Tone } from '../../ui/tone.tsx';

const tones: Record<Verdict, Tone> = {
  'local-minimum': 'success',
  stationary: 'info',
  saddle: 'warning',
  'not-optimal': 'warning',
  inconclusive: 'info',
};

export function OptimalityFindings({ found }: { found: OptimalityResult }): ReactNode {
  const peaks = found.peaks.map(({ hz }) => (Number.isFinite(hz) ? formatHz(hz) : 'infinity'));
  const rows = [...testRows(found), ['Active peaks', String(peaks.length), peaks.join(', ')]];
  return (
    <>
      <Callout tone={tones[found.verdict]} title={`${verdictTitles[found.verdict]}.`}>
        {[found.summary, ...found.remarks, ...found.warnings].join(' ')}
      </Callout>
      <Card kind="flush">
        <table className="table" aria-label="Optimality tests">
          <thead>
            <tr>
              {['Test', 'Outcome', 'Figures'].map((head) => (
                <th key={head} scope="col" className="cell-text">
                  {head}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([test, outcome, figures]) => (
              <tr key={test}>
                <th scope="row">{test}</th>
                <td className="cell-text">{outcome}</td>
                <td className="cell-text">{figures}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Card>
    </>
  );
}

/** The tests are for the H∞ norm on one plant, so other results get no button. */
export function OptimalityCheck({
  runId,
  result,
}: {
  runId: number;
  result: SynthResult;
}): ReactNode {
  const run = useProject().runs.findLast(
    ({ kind, parents }) => kind === 'optimality' && parents.includes(runId),
  );
  const job = useAppState(({ jobs }) => jobs.find(({ kind }) => kind === 'optimality'));
  const found = useStudy(run).value?.result;
  if (result.objective === 'h2' || result.cases) return null;
  if (job) {
    const stop = (
      <Button icon={CircleStop} onClick={() => act('cancel', { jobId: job.id })}>
        Stop
      </Button>
    );
    return (
      <Callout tone="busy" action={stop}>
        Testing…
      </Callout>
    );
  }
  const findings = found && isOfKind(found, 'optimality') ? found : undefined;
  const start = (
    <Button icon={SearchCheck} onClick={() => act('testOptimality', { runId })}>
      Test local optimality
    </Button>
  );
  return (
    <>
      {findings ? (
        <OptimalityFindings found={findings} />
      ) : (
        <StudyNotice job={undefined} run={run} />
      )}
      {(findings?.verdict ?? 'inconclusive') === 'inconclusive' && (
        <Callout tone="neutral" action={start}>
          Could a small change of this controller lower γ?
        </Callout>
      )}
    </>
  );
}
