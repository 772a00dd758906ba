import type { RunSummary } from '../../src/project/overview.ts';
import type { StepName } from '../../src/service/protocol.ts';

const homes: Partial<Record<RunSummary['kind'], StepName>> = {
  certify: 'certify',
  check: 'programs',
  polynomial: 'programs',
  sdp: 'programs',
};

/** The step that shows a certificate, its check or a program. */
export const homeOf = ({ kind }: RunSummary): StepName | undefined => homes[kind];

/** A recheck is also shown beside its certificate. */
export const showsProof = (step: StepName, run: RunSummary): boolean =>
  step === homeOf(run) || (step === 'certify' && run.kind === 'check' && run.parents.length > 0);
