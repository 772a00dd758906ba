import { TrendingDown } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { limits } from '../../../src/base/limits.ts';
import { NoModel } from '../../loop/gates.tsx';
import { describeChanges } from '../../loop/standing.ts';
import { act } from '../../state/act.ts';
import { useAppState, useProject } from '../../state/app-state.ts';
import { OrderRange } from '../../studies/order-range.tsx';
import { isStudying, latestStudy, useRecalledRun } from '../../studies/studies.ts';
import { StudyFooter, StudyNotice, useStudy } from '../../studies/study-frame.tsx';
import { SweepFigures, SweepPlot, SweepTable } from '../../studies/sweep-view.tsx';
import type { Study } from '../../../src/project/studies.ts';
import { Button } from '../../ui/button.tsx';
import { Callout } from '../../ui/callout.tsx';
import { EmptyState, Loading } from '../../ui/empty-state.tsx';
import { Panel, Screen } from '../../ui/layout.tsx';
import { RemarksPanel } from '../../ui/message.tsx';
import { takeController } from './take.ts';

/** From a PI with a lead on each axis, to this many states more. */
const [LOWEST_PER_AXIS, USUAL_SPAN] = [2, 5];

const isOwn = (study: Study | null): boolean => study?.kind === 'sweep' && study.plant === null;

export function SweepScreen({ picker }: { picker: ReactNode }): ReactNode {
  const project = useProject();
  const job = useAppState(({ jobs }) => isStudying(jobs, 'orders'));
  const recalled = useRecalledRun();
  const run = recalled && isOwn(recalled.study) ? recalled : latestStudy(project, isOwn);
  const { value: stored, isLoading, error } = useStudy(run);
  const sweep = stored && 'orders' in stored.result ? stored.result : undefined;
  const axes = project.plants.at(0)?.outputs ?? 1;
  const [chosen, setChosen] = useState(run?.study?.kind === 'sweep' ? run.study.orders : undefined);
  const usual = Math.min(LOWEST_PER_AXIS * axes, limits.controllerOrder - USUAL_SPAN);
  const orders = chosen ?? [usual, usual + USUAL_SPAN];
  const isStale = Boolean(run?.stale.length);
  const lacksAims =
    (project.inputs?.limits !== undefined && sweep?.orders[0].meetsLimits === undefined) ||
    (project.workspace.tuneOn !== 'model' && !sweep?.direct);
  return (
    <Screen
      panels={
        <>
          <Panel title="Order sweep">
            {picker}
            <OrderRange value={orders} onChange={setChosen} />
            <p className="hint">
              Each order is tuned for the present goals and hard limits, on{' '}
              {project.workspace.tuneOn === 'model' ? 'the model' : 'the measured lines'}. An order
              counts the integrators too.
            </p>
          </Panel>
          <RemarksPanel warnings={sweep?.warnings} remarks={sweep?.remarks} />
        </>
      }
      footer={
        project.inputs && (
          <StudyFooter
            {...{ job, run }}
            label="Sweep the orders"
            onStart={() => act('sweepOrders', { orders: [...orders] })}
          />
        )
      }
    >
      <StudyNotice {...{ job, run }} />
      {run && sweep ? (
        <>
          {isStale && !job && (
            <Callout tone="warning" title="Out of date.">
              This sweep was made before {describeChanges(run.stale)} changed.
            </Callout>
          )}
          {lacksAims && !isStale && !job && (
            <Callout tone="info" title="Made without your hard limits or measured lines.">
              A controller that you use is judged with them. Sweep again to tune for them.
            </Callout>
          )}
          <SweepFigures sweep={sweep} isDimmed={isStale} />
          <SweepPlot sweep={sweep} />
          <SweepTable
            sweep={sweep}
            actionFor={(order) => (
              <Button disabled={isStale} onClick={() => takeController(run.id, order)}>
                Use order {order}
              </Button>
            )}
          />
        </>
      ) : isLoading || error ? (
        <Loading error={error} />
      ) : project.inputs ? (
        <EmptyState icon={TrendingDown} title="How many states do the goals need?">
          A sweep tunes every order in a range, and shows where more states stop paying.
        </EmptyState>
      ) : (
        <NoModel />
      )}
    </Screen>
  );
}
