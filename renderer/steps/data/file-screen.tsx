import { Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FrequencyResponse } from '../../../src/lti/frequency-response.ts';
import { BodePlot } from '../../plots/index.ts';
import { useProject } from '../../state/app-state.ts';
import { useResource } from '../../state/resource.ts';
import { fileContents, sourceOf, sources } from '../../state/resources.ts';
import { Button } from '../../ui/button.tsx';
import { Callout } from '../../ui/callout.tsx';
import { Facts } from '../../ui/figures.tsx';
import { formatCount, formatHz } from '../../ui/format.ts';
import { Card, Panel, Screen } from '../../ui/layout.tsx';
import { Message, RemarksPanel } from '../../ui/message.tsx';
import { GivenModelPanel, GivenModelPlot } from '../model/given-model.tsx';
import { CasesPanel, waitsForUser } from './cases-panel.tsx';
import { CellPreview } from './cell-preview.tsx';
import { ConfirmButton } from './confirm-button.tsx';
import { ContentsPanel, takeVariable } from './contents-panel.tsx';
import { ReadingPanel } from './reading-panel.tsx';
import { canBeEdited, draftOf } from './typed/draft.ts';
import { openEditor } from './typed/editor-state.ts';
import { UseSwitch } from './use-switch.tsx';
import { VariablesCard } from './variables-card.tsx';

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

/** A case whose file is a response or a model. */
export function FileScreen({ place }: { place: number }): ReactNode {
  const { workspace, plants } = useProject();
  const [plant, standing] = [workspace.plants[place], plants[place]];
  const { file, table } = plant;
  const { value: source, error, isLoading } = useResource(sources, sourceOf(plant));
  const listing = useResource(fileContents, { file });
  const contents = listing.isLoading ? undefined : listing.value;
  const { response, model, cells, layout = null, problem, written } = source ?? {};
  const variables = contents && contents.format !== 'text' && !cells ? contents.variables : [];
  const roleOf = (name: string): string | undefined =>
    name === table?.variable
      ? 'Taken'
      : name === table?.frequencyVariable
        ? 'Frequencies'
        : undefined;
  const edit = model && !isLoading && canBeEdited(model, written) && (
    <Button
      variant="quiet"
      icon={Pencil}
      onClick={() =>
        openEditor(draftOf(file, model, written), { as: 'replacement', caseFile: file })
      }
    >
      Edit
    </Button>
  );
  return (
    <Screen
      panels={
        <>
          <CasesPanel canEdit>{contents?.hasSignals && <UseSwitch place={place} />}</CasesPanel>
          {source && <ContentsPanel key={place} {...{ place, source, contents }} />}
          {cells && standing.kind !== 'model' && (
            <ReadingPanel {...{ place, table, cells, layout }} />
          )}
          <RemarksPanel warnings={source?.warnings} />
          {response && <ResponsePanel response={response} />}
          {model && <GivenModelPanel model={model} aside={edit} />}
        </>
      }
      footer={waitsForUser(standing) && <ConfirmButton {...{ place, isLoading }} />}
    >
      {problem && (
        <Callout tone={variables.length > 0 || listing.isLoading ? 'warning' : 'danger'}>
          <Message text={problem} />
        </Callout>
      )}
      {model && <GivenModelPlot model={model} />}
      {!model && !(problem && variables.length > 0) && (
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
      {variables.length > 0 && (
        <VariablesCard
          {...{ variables, roleOf }}
          isLarge={Boolean(problem)}
          choices={problem || contents?.choices.length !== 1 ? contents?.choices : []}
          onChoose={(name) => takeVariable(place, name)}
        />
      )}
    </Screen>
  );
}
