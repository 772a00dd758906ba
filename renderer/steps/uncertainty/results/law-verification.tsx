import { ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { marginSections } from '../../../../src/verify/margin-sections.ts';
import { judge } from '../../../../src/verify/requirements.ts';
import { isOfKind } from '../../../../src/workflow/outcome.ts';
import { PolePlot } from '../../../plots/index.ts';
import { act } from '../../../state/act.ts';
import { useProject } from '../../../state/app-state.ts';
import { StudyNotice, useStudy } from '../../../studies/study-frame.tsx';
import { Button } from '../../../ui/button.tsx';
import { Callout } from '../../../ui/callout.tsx';
import { EmptyState, Loading } from '../../../ui/empty-state.tsx';
import { Card } from '../../../ui/layout.tsx';
import { Remarks } from '../../../ui/message.tsx';
import { SectionCard } from '../../verify/margin-table-view.tsx';
import { describeMargin } from '../../verify/margins.ts';
import { markedPoleSets } from '../../verify/poles-view.tsx';
import { Plots } from './parts.tsx';
import { useFollower, WithController, type LawProps } from './law-parts.tsx';

export function LawVerification({ law }: LawProps): ReactNode {
  const [{ workspace }, run] = [useProject(), useFollower(law, 'verify')];
  const { value, error } = useStudy(run);
  if (run && !value) return <Loading error={error} />;
  if (!value || !isOfKind(value.result, 'verify')) {
    const start = (
      <Button variant="primary" onClick={() => act('verifyLaw', { runId: law.id })}>
        Verify the controller
      </Button>
    );
    return (
      <WithController law={law}>
        <StudyNotice job={undefined} run={run} />
        <EmptyState
          icon={ShieldCheck}
          title="Check the law as an ordinary controller"
          action={start}
        >
          Its loop is closed on the sampled plant, for its stability, margins and poles.
        </EmptyState>
      </WithController>
    );
  }
  const { status, margins, frequency, warnings, remarks } = value.result;
  const missed = judge(margins, workspace.requirements)
    .filter(({ passes }) => !passes)
    .map((margin) => describeMargin(margin, margins.axes.length));
  const labels = frequency.table.map(({ label }) => label);
  return (
    <>
      <StudyNotice job={undefined} run={run} />
      {status === 'ok' && (
        <Callout
          tone={missed.length > 0 ? 'warning' : 'success'}
          title="The sampled loop is stable."
        >
          {missed.length > 0 && `It misses your requirements: ${missed.join(', ')}.`}
        </Callout>
      )}
      <Remarks isCard {...{ warnings, remarks }} />
      <div className="verify-tables">
        {marginSections(frequency.table).map((section) => (
          <SectionCard key={section.title} {...{ section, labels }} />
        ))}
      </div>
      <Plots>
        <Card kind="wide-plot">
          <PolePlot title="Poles of the sampled loop" sets={markedPoleSets(frequency.poles)} />
        </Card>
      </Plots>
    </>
  );
}
