import { SearchCheck } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { testRows, verdictTitles, type Verdict } from '../../../src/certify/optimality/verdict.ts';
import type { SynthResult } from '../../../src/workflow/results.ts';
import { call } from '../../state/call.ts';
import { resource, useResource } from '../../state/resource.ts';
import { Button } from '../../ui/button.tsx';
import { Callout } from '../../ui/callout.tsx';
import { formatHz } from '../../ui/format.ts';
import { Card } from '../../ui/layout.tsx';
import type { Tone } from '../../ui/tone.tsx';

const findings = resource((runId: number) => call('testOptimality', { runId }));

const tones: Record<Verdict, Tone> = {
  'local-minimum': 'success',
  stationary: 'info',
  saddle: 'warning',
  'not-optimal': 'warning',
  inconclusive: 'info',
};

/** The tests are for the H∞ norm on one plant, so other results get no button. */
export function OptimalityCheck({
  runId,
  result,
}: {
  runId: number;
  result: SynthResult;
}): ReactNode {
  const [isAsked, setAsked] = useState(findings.peek(runId) !== undefined);
  const { value: found, error, isLoading } = useResource(findings, isAsked ? runId : null);
  if (result.objective === 'h2' || result.cases) return null;
  const button = (
    <Button icon={SearchCheck} disabled={isAsked} onClick={() => setAsked(true)}>
      Test local optimality
    </Button>
  );
  if (error) return <Callout tone="danger">{error}</Callout>;
  if (!found) {
    return (
      <Callout tone={isLoading ? 'busy' : 'neutral'} action={button}>
        {isLoading ? 'Testing…' : 'Could a small change of this controller lower γ?'}
      </Callout>
    );
  }
  const peaks = found.peaks.map(({ hz }) => (Number.isFinite(hz) ? formatHz(hz) : 'infinity'));
  const rows = [...testRows(found), ['Active peaks', String(peaks.length), peaks.join(', ')]];
  return (
    <>
      <Callout
        tone={tones[found.verdict]}
        title={`${verdictTitles[found.verdict]}.`}
        action={button}
      >
        {[found.summary, ...found.remarks].join(' ')}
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
