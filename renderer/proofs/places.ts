import type { RunSummary } from '../../src/project/overview.ts';
import type { StepName } from '../../src/service/protocol.ts';

const homes: Partial<Record<RunSummary['kind'], StepName>> = {
  check: 'programs',
  polynomial: 'programs',
  sdp: 'programs',
};

/** The step that shows a certificate, its check, a program or a study of an uncertain plant. */
export const homeOf = ({ kind, certified, uncertain }: RunSummary): StepName | undefined =>
  uncertain ? 'uncertainty' : certified ? 'certify' : homes[kind];

/** A recheck is also shown beside its certificate. */
export const showsProof = (step: StepName, run: RunSummary): boolean =>
  step === homeOf(run) ||
  ((step === 'certify' || step === 'uncertainty') &&
    run.kind === 'check' &&
    run.parents.length > 0);
