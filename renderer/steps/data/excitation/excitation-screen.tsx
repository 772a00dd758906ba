import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ExcitationPreview } from '../../../../src/service/reader/excitation.ts';
import { chooseFolder } from '../../../dialogs/choose.tsx';
import { saveInFolder } from '../../../dialogs/save-in-folder.ts';
import { LinePlot } from '../../../plots/index.ts';
import { act } from '../../../state/act.ts';
import { useProject } from '../../../state/app-state.ts';
import { showTool } from '../../../state/navigation.ts';
import { useResource } from '../../../state/resource.ts';
import { excitationPreviews } from '../../../state/resources.ts';
import { Button } from '../../../ui/button.tsx';
import { Callout } from '../../../ui/callout.tsx';
import { Figures, type Figure } from '../../../ui/figures.tsx';
import { formatCount, formatSeconds } from '../../../ui/format.ts';
import { Card, Screen } from '../../../ui/layout.tsx';
import { ControlsOfFlags, Message, Remarks } from '../../../ui/message.tsx';
import { excitationControls, excitationOf, ExcitationPanel } from './excitation-panel.tsx';

async function save(projectName: string): Promise<void> {
  const folder = await chooseFolder('Save the excitation', `${projectName} excitation`);
  if (folder === null) return;
  await saveInFolder((replace) =>
    act('saveExcitation', (project) => ({ settings: excitationOf(project), folder, replace })),
  );
}

const figuresOf = (preview?: ExcitationPreview): Figure[] => [
  { label: 'Duration', value: formatSeconds(preview?.duration) },
  {
    label: 'Periods',
    value: preview && preview.signal !== 'noise' ? formatCount(preview.periods) : '–',
  },
  { label: 'Crest factor', value: preview?.crestFactor.toFixed(2) ?? '–' },
  { label: 'Experiments', value: preview ? formatCount(preview.gains.length) : '–' },
];

export function ExcitationScreen(): ReactNode {
  const project = useProject();
  const settings = excitationOf(project);
  const { value: preview, error, isLoading: busy } = useResource(excitationPreviews, settings);
  const isNoise = (preview ?? settings).signal === 'noise';
  const trace = { id: 'signal', label: 'Channel 1', role: 'data', color: 0 } as const;
  const emptyText = 'Shown once the settings agree';
  return (
    <ControlsOfFlags value={excitationControls}>
      <Screen
        panels={<ExcitationPanel settings={settings} />}
        footer={
          <>
            <Button
              variant="primary"
              icon={Download}
              disabled={error !== undefined}
              onClick={() => save(project.name)}
            >
              Save as CSV…
            </Button>
            <Button onClick={() => showTool(undefined)}>Back to the data</Button>
          </>
        }
      >
        {error ? (
          <Callout tone="danger">
            <Message text={error} />
          </Callout>
        ) : (
          <Figures figures={figuresOf(preview)} isDimmed={busy} />
        )}
        <Remarks isCard warnings={preview?.warnings} remarks={preview?.remarks} />
        <Card>
          <LinePlot
            title={isNoise ? 'Signal' : 'One period'}
            series={preview ? [{ ...trace, ...preview.waveform }] : []}
            x={{ label: 'Time', unit: 's' }}
            y={{ label: 'Value' }}
            {...{ busy, emptyText }}
          />
        </Card>
        <Card>
          <LinePlot
            title="Spectrum"
            series={
              preview
                ? [{ ...trace, ...preview.spectrum, points: isNoise ? undefined : 'alone' }]
                : []
            }
            x={{ label: 'Frequency', unit: 'Hz', scale: 'log' }}
            y={{ label: isNoise ? 'Density per √Hz' : 'Amplitude of each line', include: [0] }}
            {...{ busy, emptyText }}
          />
        </Card>
      </Screen>
    </ControlsOfFlags>
  );
}
