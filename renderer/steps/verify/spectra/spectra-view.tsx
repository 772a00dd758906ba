import type { ReactNode } from 'react';
import type { CommandInput } from '../../../../src/service/commands/index.ts';
import { AxisPicker } from '../../../loop/axis-picker.tsx';
import { ControllerNotice } from '../../../loop/controller-notice.tsx';
import { useIsCurrent } from '../../../loop/standing.ts';
import { useProject } from '../../../state/app-state.ts';
import { call } from '../../../state/call.ts';
import { useAxisInView } from '../../../state/navigation.ts';
import { resource, useResource } from '../../../state/resource.ts';
import type { Design } from '../../../state/resources.ts';
import { Callout } from '../../../ui/callout.tsx';
import { CardGrid, Panel, Screen } from '../../../ui/layout.tsx';
import { RemarksPanel } from '../../../ui/message.tsx';
import { ErrorPlots, ErrorTable } from './error-cards.tsx';
import { DisturbancePanel, MeasuredErrorPanel, SensitivityPanel } from './file-panels.tsx';
import { SensitivityPlots, SensitivityTable } from './sensitivity-cards.tsx';

const spectra = resource((input: CommandInput<'errorSpectra'>) => call('errorSpectra', input));

export function SpectraView({ design }: { design: Design }): ReactNode {
  const project = useProject();
  const { runId, discrete, settings } = design;
  const channels = { inputs: discrete.D.rows, outputs: discrete.D.columns };
  const axis = useAxisInView(channels.outputs) + 1;
  const isCurrent = useIsCurrent(design);
  const input = { runId, settings: project.workspace.errorSpectra };
  const { value: found, error, isLoading: busy } = useResource(spectra, input);
  const cards = found && { found, axis, busy };
  return (
    <Screen
      panels={
        <>
          {channels.outputs > 1 && (
            <Panel title="In view">
              <AxisPicker axes={channels.outputs} />
            </Panel>
          )}
          <DisturbancePanel {...channels} />
          <MeasuredErrorPanel {...channels} />
          <SensitivityPanel {...channels} nyquistHz={settings.target.sampleRateHz / 2} />
          <RemarksPanel warnings={found?.warnings ?? []} remarks={[]} />
        </>
      }
    >
      <ControllerNotice />
      {error !== undefined && <Callout tone="danger">{error}</Callout>}
      {busy && !found && <Callout tone="neutral">Computing the spectra…</Callout>}
      {cards && (
        <>
          <ErrorTable {...cards} />
          <SensitivityTable {...cards} />
          <CardGrid isDimmed={!isCurrent}>
            <ErrorPlots {...cards} />
            <SensitivityPlots {...cards} />
          </CardGrid>
        </>
      )}
    </Screen>
  );
}
