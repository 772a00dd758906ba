import { ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { isOfKind } from '../../../../src/workflow/outcome.ts';
import { act } from '../../../state/act.ts';
import { StudyNotice, useStudy } from '../../../studies/study-frame.tsx';
import { Button } from '../../../ui/button.tsx';
import { EmptyState, Loading } from '../../../ui/empty-state.tsx';
import { VerifiedLoop } from '../../verify/verified-loop.tsx';
import { useFollower, WithController, type LawProps } from './law-parts.tsx';

export function LawVerification({ law }: LawProps): ReactNode {
  const run = useFollower(law, 'verify');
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
  return (
    <>
      <StudyNotice job={undefined} run={run} />
      <VerifiedLoop result={value.result} />
    </>
  );
}
