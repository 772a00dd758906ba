import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RunSummary } from '../../../src/project/overview.ts';
import type { JobSummary } from '../../../src/service/events.ts';
import type { CertifyResult } from '../../../src/workflow/certify/certify.ts';
import { costName } from '../../loop/cost.ts';
import { RecheckNotice } from '../../proofs/certificate-actions.tsx';
import { RegionTable } from '../../proofs/region-table.tsx';
import { act } from '../../state/act.ts';
import { useIsTuning, useProject } from '../../state/app-state.ts';
import { goTo } from '../../state/navigation.ts';
import { useSearch } from '../../state/search.ts';
import { beginStudy, saveRun } from '../../studies/studies.ts';
import { Button } from '../../ui/button.tsx';
import { Callout } from '../../ui/callout.tsx';
import { Card, CardGrid } from '../../ui/layout.tsx';
import { Remarks } from '../../ui/message.tsx';
import { GammaMapPlot } from './gamma-map.tsx';
import { GammaScale } from './gamma-scale.tsx';
import { GapPlot } from './gap-plot.tsx';
import { changeSince, isTaken } from './subjects.ts';

/** The share of γ from which the sentence advises to take the new controller. */
const WORTH_TAKING = 0.002;

export function RunningView({ job, name }: { job: JobSummary; name: string }): ReactNode {
  const search = useSearch((known) => (known.jobId === job.id ? known : undefined));
  const {
    stage = job.label,
    lowerBound = 0,
    seconds = [],
    gammas = [],
    bounds = [],
  } = search ?? {};
  return (
    <>
      <Callout tone="busy">
        {job.status === 'cancelling' ? 'Stopping, and checking what is proven so far' : stage}…
      </Callout>
      <GammaScale
        name={name}
        lowerBound={lowerBound > 0 ? lowerBound : null}
        gamma={gammas.at(-1) ?? null}
        isRunning
      />
      <Card>
        <GapPlot
          {...{ name, gammas, bounds }}
          x={{ label: 'Time', unit: 's' }}
          work={seconds}
          boundLabel="Bound, not yet checked"
          busy
        />
      </Card>
    </>
  );
}

interface ResultProps {
  readonly run: RunSummary;
  readonly result: CertifyResult;
}

async function takeChain(runId: number): Promise<void> {
  beginStudy();
  if ((await act('takeCertified', { runId })) !== undefined) goTo('synthesis');
}

function Verdict({ run, result }: ResultProps): ReactNode {
  const [project, isTuning] = [useProject(), useIsTuning()];
  const { gamma, givenGamma, status, loop, pid, chain } = result;
  const [runId, change, isInUse] = [run.id, changeSince(project, run), isTaken(project, run)];
  const isBetter = gamma !== null && gamma < (givenGamma ?? Infinity) * (1 - WORTH_TAKING);
  const action =
    loop === 'plant' && chain ? (
      <Button variant="primary" disabled={change !== undefined} onClick={() => takeChain(runId)}>
        Use the better one
      </Button>
    ) : loop === 'plant' ? (
      status === 'ok' && (
        <Button onClick={() => saveRun(runId, `${project.name} certificate ${runId}`)}>
          Save the better one…
        </Button>
      )
    ) : (
      <Button
        icon={isInUse ? Check : undefined}
        variant={isInUse ? 'plain' : 'primary'}
        disabled={isInUse || isTuning || run.stale.length > 0}
        onClick={() => act((pid ?? chain) ? 'takeCertified' : 'takeController', { runId })}
      >
        {isInUse ? 'Now in use' : 'Use the better one'}
      </Button>
    );
  return (
    <>
      {change && (
        <Callout tone="warning" title="Out of date.">
          This certificate was made before {change} changed. It holds for the loop as it was then.
        </Callout>
      )}
      <Callout
        tone={status !== 'ok' ? 'warning' : change ? 'neutral' : 'success'}
        title={loop === 'plant' ? `Around run ${run.certified?.subjectRun}.` : undefined}
        action={isBetter && action}
      >
        {result.meaning}
      </Callout>
    </>
  );
}

export const ResultView = ({ run, result }: ResultProps): ReactNode => (
  <>
    <Verdict {...{ run, result }} />
    <RecheckNotice run={run} />
    <BoundView result={result} />
  </>
);

export function BoundView({ result }: Pick<ResultProps, 'result'>): ReactNode {
  const { steps, method, map, region, status } = result;
  const name = costName(result.objective);
  const history = (
    <Card>
      <GapPlot
        name={name}
        x={
          method === 'branch-and-bound'
            ? { label: 'Boxes examined' }
            : { label: 'Degree', isWhole: true }
        }
        work={steps.map(({ work }) => work)}
        gammas={steps.map(({ gamma }) => gamma)}
        bounds={steps.map(({ lowerBound }) => lowerBound)}
        boundLabel={status === 'ok' ? 'Bound' : 'Bound, not proven'}
      />
    </Card>
  );
  return (
    <>
      <GammaScale {...result} name={name} lowerBound={status === 'ok' ? result.lowerBound : null} />
      {map ? (
        <CardGrid>
          {history}
          <Card>
            <GammaMapPlot {...{ name, map }} parameters={region.parameters} />
          </Card>
        </CardGrid>
      ) : (
        history
      )}
      <RegionTable
        region={region}
        points={[
          ['Yours', region.parameters.map(({ given }) => given)],
          ['Best', region.parameters.map(({ best }) => best)],
        ]}
      />
      <Remarks isCard warnings={result.warnings} remarks={result.remarks} />
    </>
  );
}
