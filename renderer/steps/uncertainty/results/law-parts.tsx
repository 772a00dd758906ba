// What the views of a purified-output law share.
import { FileX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RunSummary } from '../../../../src/project/overview.ts';
import { isOfKind } from '../../../../src/workflow/outcome.ts';
import { useShownRun } from '../../../proofs/shown-run.ts';
import { useStudy } from '../../../studies/study-frame.tsx';
import { EmptyState, Loading } from '../../../ui/empty-state.tsx';

export interface LawProps {
  readonly law: RunSummary;
}

export const useFollower = (
  { id }: RunSummary,
  wanted: RunSummary['kind'],
): RunSummary | undefined =>
  useShownRun(({ kind, uncertain }) => kind === wanted && uncertain?.subjectRun === id);

/** Shows its children only for a law that has a controller. */
export function WithController({ law, children }: LawProps & { children: ReactNode }): ReactNode {
  const { value, error } = useStudy(law);
  if (!value) return <Loading error={error} />;
  if (isOfKind(value.result, 'purified') && value.result.discrete) return children;
  return (
    <EmptyState icon={FileX} title="A law that ends has no controller">
      Its taps are in law.json among the saved files. Choose a time-invariant law for code.
    </EmptyState>
  );
}
