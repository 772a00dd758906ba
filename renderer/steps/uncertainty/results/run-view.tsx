import type { ReactNode } from 'react';
import type { RunSummary } from '../../../../src/project/overview.ts';
import { isOfKind } from '../../../../src/workflow/outcome.ts';
import { RecheckNotice } from '../../../proofs/certificate-actions.tsx';
import { StudyNotice, useStudy } from '../../../studies/study-frame.tsx';
import { Callout } from '../../../ui/callout.tsx';
import { Loading } from '../../../ui/empty-state.tsx';
import { Message, Remarks } from '../../../ui/message.tsx';
import { LqView } from './lq-view.tsx';
import { PurifiedView } from './purified-view.tsx';
import { RobustView } from './robust-view.tsx';
import { SdpView } from './sdp-view.tsx';

/** A finished study of any kind. */
export function RunView({ run }: { run: RunSummary }): ReactNode {
  const { value, error } = useStudy(run);
  if (!value) return <Loading error={error} />;
  const { result } = value;
  return (
    <>
      <StudyNotice job={undefined} run={run} />
      {'warnings' in result &&
        result.warnings.map((warning) => (
          <Callout key={warning} tone="warning">
            <Message text={warning} />
          </Callout>
        ))}
      <RecheckNotice run={run} />
      {isOfKind(result, 'robust') && <RobustView key={run.id} {...{ result, run }} />}
      {isOfKind(result, 'robust-sdp') && <SdpView key={run.id} result={result} />}
      {isOfKind(result, 'robust-lq') && <LqView key={run.id} result={result} />}
      {isOfKind(result, 'purified') && <PurifiedView key={run.id} result={result} />}
      {'remarks' in result && result.kind !== 'purified' && (
        <Remarks isCard remarks={result.remarks} />
      )}
    </>
  );
}
