import type { ServiceEvent } from '../../src/service/events.ts';
import { isAnswer } from '../../src/workflow/outcome.ts';
import { showsProof } from '../proofs/places.ts';
import { stepOf } from '../studies/studies.ts';
import { connect } from '../transport/index.ts';
import { synthesisControls } from '../ui/flag-controls.ts';
import { messageOf } from '../ui/message-of.ts';
import { isTuning, receiveState, refreshState, useAppState } from './app-state.ts';
import { recordRun, stopAwaiting, useAwaited } from './awaited.ts';
import { useNavigation } from './navigation.ts';
import { forgetResources } from './resource.ts';
import { forgetSearch, recordFinish, recordProgress, useSearch } from './search.ts';
import { useFileProgress } from './sending.ts';
import { dismissToasts, notify } from './toasts.ts';

/** A cancel was asked for, and a verdict is shown with its controller. */
const QUIET_ENDINGS = ['ok', 'cancelled', 'unstable', 'unverified', 'goals-not-met'];

function finish({ jobId, runId, status, message }: ServiceEvent & { kind: 'finished' }): void {
  recordFinish(jobId, runId);
  // No state follows a job that never began.
  if (runId === null) refreshState().catch(() => undefined);
  else recordRun(jobId, runId);
  const { jobId: searched, best } = useSearch.getState();
  if (
    status === 'cancelled' &&
    searched === jobId &&
    best &&
    !isTuning(useAppState.getState().jobs)
  )
    notify(
      'danger',
      'The search was stopped before its best controller could be checked, so that was not kept.',
    );
  const run = useAppState.getState().project?.runs.findLast(({ id }) => id === runId);
  const { step, tool } = useNavigation.getState();
  const isInView = run?.study
    ? step === stepOf(run.study)
    : run?.kind === 'estimate'
      ? step === 'data' && !tool
      : (run?.kind === 'fit' && step === 'model') || (run !== undefined && showsProof(step, run));
  const isAwaited = run !== undefined && useAwaited.getState().jobId === jobId;
  const isGeneralized = run?.study && stepOf(run.study) === 'synthesis';
  if (message && !QUIET_ENDINGS.includes(status) && !isInView && !isAwaited)
    notify(
      isAnswer({ status }) ? 'success' : 'danger',
      message,
      isGeneralized ? synthesisControls : undefined,
    );
}

export function followService(): void {
  useAppState.subscribe(({ project }, before) => {
    if (project?.path === before.project?.path) return;
    forgetResources();
    forgetSearch();
    stopAwaiting();
    dismissToasts();
    const { controllerRun, generalizedPlant, plants, studyForms = {} } = project?.workspace ?? {};
    const hasStudy = Object.keys(studyForms).length > 0;
    const aside = generalizedPlant ? 'synthesis' : hasStudy ? 'uncertainty' : 'data';
    const step = controllerRun ? 'controller' : plants?.length === 0 ? aside : 'data';
    useNavigation.setState({ step, plant: 0, axis: 0, tool: undefined });
  });
  useNavigation.subscribe(({ step }) => step !== 'history' && stopAwaiting());
  connect().subscribe((event) => {
    if (event.kind === 'state') receiveState(event.state);
    else if (event.kind === 'progress') recordProgress(event.jobId, event);
    else if (event.kind === 'reading') useFileProgress.setState({ reading: event.stage });
    else finish(event);
  });
  refreshState().catch((error: unknown) =>
    useAppState.setState({ startFailure: messageOf(error) }),
  );
}
