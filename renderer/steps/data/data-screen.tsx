import { Check, FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FrequencyResponse } from '../../../src/lti/frequency-response.ts';
import { BodePlot } from '../../plots/index.ts';
import { useAppState, useProject } from '../../state/app-state.ts';
import { chooseFiles } from '../../state/importing.ts';
import { goTo, showPlant, usePlantInView } from '../../state/navigation.ts';
import { useResource } from '../../state/resource.ts';
import { sourceOf, sources } from '../../state/resources.ts';
import { Button } from '../../ui/button.tsx';
import { Callout } from '../../ui/callout.tsx';
import { EmptyState } from '../../ui/empty-state.tsx';
import { Facts } from '../../ui/figures.tsx';
import { formatCount, formatHz } from '../../ui/format.ts';
import { Card, Panel, Screen } from '../../ui/layout.tsx';
import { Message, RemarksPanel } from '../../ui/message.tsx';
import { GivenModelPanel, GivenModelPlot } from '../model/given-model.tsx';
import { CasesPanel, editPlant } from './cases-panel.tsx';
import { CellPreview } from './cell-preview.tsx';
import { ContentsPanel } from './contents-panel.tsx';
import { ReadingPanel } from './reading-panel.tsx';

async function confirmCase(place: number): Promise<void> {
  if (!(await editPlant('Confirm the data', place, () => ({ confirmed: true })))) return;
  const plants = useAppState.getState().project?.plants ?? [];
  const next = plants.findIndex(
    ({ status }) => status === 'unconfirmed' || status === 'unreadable',
  );
  if (next >= 0) showPlant(next);
  else goTo('model');
}

function ResponsePanel({ response }: { response: FrequencyResponse }): ReactNode {
  const { frequencyHz, outputs, inputs } = response;
  return (
    <Panel title="Response">
      <Facts
        facts={[
          ['Lines', formatCount(frequencyHz.length)],
          ['Band', `${formatHz(frequencyHz[0])} to ${formatHz(frequencyHz.at(-1))}`],
          ['Outputs × inputs', `${outputs} × ${inputs}`],
        ]}
      />
    </Panel>
  );
}

function CaseScreen({ place }: { place: number }): ReactNode {
  const { workspace, plants } = useProject();
  const [plant, { status, kind }] = [workspace.plants[place], plants[place]];
  const { value: source, error, isLoading } = useResource(sources, sourceOf(plant));
  const { response, model, cells, layout = null, problem } = source ?? {};
  const needsConfirming = status === 'unconfirmed' || status === 'unreadable';
  return (
    <Screen
      panels={
        <>
          <CasesPanel canEdit />
          {source && <ContentsPanel key={place} {...{ place, source }} />}
          {cells && kind !== 'model' && (
            <ReadingPanel {...{ place, cells, layout }} table={plant.table} />
          )}
          <RemarksPanel warnings={source?.warnings} />
          {response && <ResponsePanel response={response} />}
          {model && <GivenModelPanel model={model} />}
        </>
      }
      footer={
        needsConfirming && (
          <Button
            variant="primary"
            icon={Check}
            disabled={status === 'unreadable' || isLoading}
            onClick={() => confirmCase(place)}
          >
            Confirm and fit a model
          </Button>
        )
      }
    >
      {problem && (
        <Callout tone="danger">
          <Message text={problem} />
        </Callout>
      )}
      {model ? (
        <GivenModelPlot model={model} />
      ) : (
        <Card kind="tall-plot">
          <BodePlot
            title="Measured response"
            responses={response ? [{ id: 'data', label: 'Measured', role: 'data', response }] : []}
            busy={isLoading}
            error={error}
            emptyText="Shown once the file can be read"
          />
        </Card>
      )}
      {cells && <CellPreview {...{ cells, layout }} />}
    </Screen>
  );
}

export function DataScreen(): ReactNode {
  const { plants } = useProject();
  const place = usePlantInView(plants.length);
  if (plants.length > 0) return <CaseScreen place={place} />;
  return (
    <EmptyState
      icon={FileUp}
      title="Drop a measurement here"
      action={
        <Button variant="primary" onClick={chooseFiles}>
          Import a file…
        </Button>
      }
    >
      A frequency response as a table, a workbook or a MAT-file. A model of the plant works too.
    </EmptyState>
  );
}
