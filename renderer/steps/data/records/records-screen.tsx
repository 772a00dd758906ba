import { Activity, CircleStop } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { SignalsPreview } from '../../../../src/service/reader/signals.ts';
import { act } from '../../../state/act.ts';
import { useAppState, useProject } from '../../../state/app-state.ts';
import { useResource } from '../../../state/resource.ts';
import { estimates, recordContents, signalPreviews } from '../../../state/resources.ts';
import { useRunningSearch } from '../../../state/search.ts';
import { Button } from '../../../ui/button.tsx';
import { Callout } from '../../../ui/callout.tsx';
import { Segmented } from '../../../ui/choice.tsx';
import { Loading } from '../../../ui/empty-state.tsx';
import { Screen } from '../../../ui/layout.tsx';
import { ControlsOfFlags, Message, Remarks } from '../../../ui/message.tsx';
import { CasesPanel } from '../cases-panel.tsx';
import { ConfirmButton } from '../confirm-button.tsx';
import { UseSwitch } from '../use-switch.tsx';
import { VariablesCard } from '../variables-card.tsx';
import { AveragingPanel } from './averaging-panel.tsx';
import { EstimateFigures, EstimatePlots } from './estimate-view.tsx';
import { FilesPanel } from './files-panel.tsx';
import { recordControls, signalSettings, type RecordingProps } from './recording.ts';
import { channelOf, signalOptions, type ListedFile } from './selectors.ts';
import { SignalPlots } from './signal-plots.tsx';
import { roleTitles, SignalsPanel } from './signals-panel.tsx';
import { TimePanel } from './time-panel.tsx';

function SignalsView(props: {
  files: readonly ListedFile[];
  preview?: SignalsPreview;
  busy: boolean;
}): ReactNode {
  const { files, preview, busy } = props;
  const variables = [
    ...new Map(files.flatMap((one) => one.variables).map((one) => [one.name, one])).values(),
  ];
  const roleOf = (name: string): string | undefined => {
    const names = (selector: string): boolean => {
      const { signal } = channelOf(selector, [[name, name]]);
      return signal === name || signal.startsWith(`${name}(:`);
    };
    const roles = (['input', 'output', 'excitation'] as const).filter((role) =>
      preview?.roles[role].some(names),
    );
    return roles.map((role) => roleTitles[role]).join(', ') || undefined;
  };
  const hasTraces = preview !== undefined && preview.traces.length > 0;
  return (
    <>
      {hasTraces && <SignalPlots {...{ preview, busy }} />}
      {variables.length > 0 && <VariablesCard {...{ variables, roleOf }} isLarge={!hasTraces} />}
    </>
  );
}

function EstimateButton({ place, disabled }: { place: number; disabled: boolean }): ReactNode {
  const job = useAppState(({ jobs }) => jobs.find(({ kind }) => kind === 'estimate'));
  return job ? (
    <Button
      icon={CircleStop}
      disabled={job.status === 'cancelling'}
      onClick={() => act('cancel', { jobId: job.id })}
    >
      Stop estimating
    </Button>
  ) : (
    <Button
      variant="primary"
      icon={Activity}
      disabled={disabled}
      onClick={() => act('estimate', { plant: place })}
    >
      Estimate the response
    </Button>
  );
}

/** A case that is estimated from time records. */
export function RecordsScreen({ place, recording }: RecordingProps): ReactNode {
  const { status, estimateRun, problem: failure } = useProject().plants[place];
  const listing = useResource(recordContents, recording.records);
  const {
    value: preview,
    error,
    isLoading,
  } = useResource(signalPreviews, signalSettings(recording));
  const estimating = useResource(estimates, estimateRun);
  const estimate = estimating.isLoading ? undefined : estimating.value;
  const isEstimating = useAppState(
    ({ jobs }) => status === 'to-estimate' && jobs.at(0)?.kind === 'estimate',
  );
  const stage = useRunningSearch()?.stage;
  // A new estimate is shown first, whatever was looked at before.
  const [signalsOf, showSignalsOf] = useState<number | null>(null);
  const showsSignals = estimateRun === null || signalsOf === estimateRun;

  const files = listing.value ?? [];
  const question = isLoading ? undefined : preview?.problem;
  const refusal = listing.error ?? error ?? (isEstimating ? null : failure);
  // Signals that come with their time can be nothing else.
  const hasOtherUse =
    recording.records.length === 1 &&
    (listing.error !== undefined ||
      files.some(
        ({ choices, variables }) =>
          choices.length > 0 || variables.every(({ sampleTime }) => sampleTime === null),
      ));
  const controls = recordControls.filter(([flag]) => flag !== 'time-unit' || recording.time);
  const sampleRateHz = preview?.sampleRateHz;
  const footer =
    status === 'to-estimate' ? (
      <EstimateButton place={place} disabled={isLoading || Boolean(question ?? error)} />
    ) : (
      status === 'unconfirmed' && <ConfirmButton place={place} isLoading={!estimate} />
    );
  return (
    <ControlsOfFlags value={controls}>
      <Screen
        footer={footer}
        panels={
          <>
            <CasesPanel canEdit>{hasOtherUse && <UseSwitch place={place} />}</CasesPanel>
            <SignalsPanel
              {...{ place, recording }}
              guessed={preview?.roles}
              signals={signalOptions(files)}
            />
            <TimePanel {...{ place, recording, files }} foundHz={sampleRateHz} />
            <AveragingPanel {...{ place, recording, sampleRateHz }} />
            <FilesPanel
              {...{ place, recording }}
              hasText={files.some(({ format }) => format === 'text')}
            />
          </>
        }
      >
        {isEstimating && (
          <Callout tone="busy" title="Estimating.">
            {stage}
          </Callout>
        )}
        {(refusal ?? question) && (
          <Callout tone={refusal ? 'danger' : 'warning'}>
            <Message text={refusal ?? question ?? ''} />
          </Callout>
        )}
        {estimate && (
          <div className="canvas-tools">
            <Segmented
              label="Show"
              value={showsSignals}
              options={[
                [false, 'Response'],
                [true, 'Signals'],
              ]}
              onChange={(signals) => showSignalsOf(signals ? estimateRun : null)}
            />
            <EstimateFigures estimate={estimate} />
          </div>
        )}
        <Remarks isCard warnings={(estimate ?? preview)?.warnings} />
        {showsSignals && listing.value && <SignalsView {...{ files, preview }} busy={isLoading} />}
        {showsSignals && !listing.value && !listing.error && <Loading />}
        {!showsSignals &&
          (estimate ? <EstimatePlots estimate={estimate} /> : <Loading error={estimating.error} />)}
        {!showsSignals && <Remarks isCard remarks={estimate?.remarks} />}
      </Screen>
    </ControlsOfFlags>
  );
}
