import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FrequencyResponse } from '../../../src/lti/frequency-response.ts';
import { NoModel } from '../../loop/gates.tsx';
import { NoFitButton } from '../../loop/no-fit-button.tsx';
import { act } from '../../state/act.ts';
import { useAppState, useProject } from '../../state/app-state.ts';
import { usePlantInView } from '../../state/navigation.ts';
import { useResource } from '../../state/resource.ts';
import { fits, sourceOf, sources, type Fit } from '../../state/resources.ts';
import { Button } from '../../ui/button.tsx';
import { Callout } from '../../ui/callout.tsx';
import { Loading } from '../../ui/empty-state.tsx';
import { Figures, type Figure } from '../../ui/figures.tsx';
import { formatPercent, formatRoughHz, formatSeconds } from '../../ui/format.ts';
import { Screen } from '../../ui/layout.tsx';
import { Message, RemarksPanel } from '../../ui/message.tsx';
import { CasesPanel, waitsForUser } from '../data/cases-panel.tsx';
import { AnalyzeButton } from './analyze-button.tsx';
import { DecouplingPanel } from './decoupling-panel.tsx';
import { changeFit, FitPanel } from './fit-panel.tsx';
import { FitPlots } from './fit-plots.tsx';
import { GivenModelPanel, GivenModelPlot } from './given-model.tsx';
import { ModesPanel } from './modes-panel.tsx';

function describeRigidBody({ integrators, model }: Fit): string {
  const perAxis = Math.max(0, integrators) / model.system.D.rows;
  return ['None', '1/s', '1/s²'].find((_, k) => k === perAxis) ?? `${integrators} poles at 0`;
}

const figuresOf = (fit?: Fit): Figure[] => [
  { label: 'Error, rms', value: formatPercent(fit?.relativeError) },
  { label: 'Order', value: String(fit?.model.system.A.rows ?? '–') },
  { label: 'Fitted up to', value: formatRoughHz(fit?.bandHz[1]) },
  { label: 'Delay', value: formatSeconds(fit?.model.delay) },
  { label: 'Rigid body', value: fit ? describeRigidBody(fit) : '–' },
];

function FitScreen({ place, response }: { place: number; response: FrequencyResponse }): ReactNode {
  const { workspace, plants } = useProject();
  const { status, fitRun, problem, isSketched } = plants[place];
  const isFitting = useAppState(
    ({ jobs }) =>
      (status !== 'ready' || isSketched === true) && jobs.some(({ kind }) => kind === 'fit'),
  );
  const { value: fit, error, isLoading } = useResource(fits, status === 'ready' ? fitRun : null);
  const lines = response.frequencyHz;
  const failure = problem ?? error;
  const retry = (
    <Button icon={RefreshCw} disabled={isFitting} onClick={() => act('refit', { plant: place })}>
      {isSketched ? 'Fit anyway' : 'Fit again'}
    </Button>
  );
  return (
    <Screen
      panels={
        <>
          <CasesPanel />
          <FitPanel
            place={place}
            settings={workspace.plants[place].fit}
            bandHz={fit?.bandHz ?? [lines[0], lines[lines.length - 1]]}
          />
          {fit && response.inputs * response.outputs > 1 && <DecouplingPanel fit={fit} />}
          {fit && <ModesPanel model={fit.model} />}
          <RemarksPanel warnings={fit?.warnings} remarks={fit?.remarks} />{' '}
        </>
      }
      footer={response.inputs * response.outputs === 1 && <AnalyzeButton place={place} />}
    >
      {failure ? (
        <Callout
          tone="danger"
          title="No model."
          action={
            <div className="row">
              {retry}
              <NoFitButton />
            </div>
          }
        >
          <Message text={failure} />
        </Callout>
      ) : isSketched ? (
        <Callout tone="info" title="No fit." action={retry}>
          Tuning on the lines takes only the band, delay and rigid body from here.
        </Callout>
      ) : (
        <Figures figures={figuresOf(fit)} />
      )}
      <FitPlots
        {...{ response, fit }}
        busy={isFitting || isLoading}
        onOrder={(order) => changeFit(place, { order })}
      />
    </Screen>
  );
}

export function ModelScreen(): ReactNode {
  const { workspace, plants } = useProject();
  const place = usePlantInView(plants.length);
  const plant = workspace.plants.at(place);
  const { value: source, error, isLoading } = useResource(sources, plant ? sourceOf(plant) : null);
  if (!plant || waitsForUser(plants[place])) return <NoModel />;
  if (source?.response && !isLoading) return <FitScreen place={place} response={source.response} />;
  if (!source?.model || isLoading) return <Loading error={error} />;
  return (
    <Screen
      panels={
        <>
          <CasesPanel />
          <GivenModelPanel model={source.model} />
          <ModesPanel model={source.model} />{' '}
        </>
      }
      footer={<AnalyzeButton place={place} />}
    >
      <GivenModelPlot model={source.model} />
    </Screen>
  );
}
