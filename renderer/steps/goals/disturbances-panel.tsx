import type { ReactNode } from 'react';
import { counted } from '../../../src/base/phrases.ts';
import { DEEPEST_PEAK_DB, type Peak } from '../../../src/specify/weight-settings.ts';
import { useProject } from '../../state/app-state.ts';
import { FoldingPanel } from '../../ui/folding-panel.tsx';
import { ItemList } from '../../ui/item-list.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { positive, upTo } from '../../ui/rules.ts';
import { AxisField } from './axis-field.tsx';
import { unlessEmpty } from './goal-edits.ts';
import { SpectrumList } from './spectrum-list.tsx';
import type { GoalsPanelProps } from './use-goals-draft.ts';

type PeakForm = Omit<Peak, 'hz'> & { hz?: number };

export function DisturbancesPanel({ problem, draft }: GoalsPanelProps): ReactNode {
  const { spectra } = useProject().workspace;
  const { peaks = [] } = draft.goals;
  const axes = problem.goals.length;
  const summary = [
    peaks.length > 0 && counted(peaks.length, 'peak'),
    spectra.length > 0 && counted(spectra.length, 'spectrum', 'spectra'),
  ];
  return (
    <FoldingPanel title="Disturbances" summary={summary.filter(Boolean).join(', ')}>
      <p className="hint">
        A peak asks for more rejection at one frequency, and needs a notch or two more states. A
        spectrum of the measured error finds the peaks for you.
      </p>
      <ItemList<Peak, PeakForm>
        noun="Peak"
        items={peaks}
        blank={{ db: 10 }}
        formOf={(peak) => peak}
        read={({ hz, ...rest }) => (hz === undefined ? undefined : { ...rest, hz })}
        onSave={(label, list) => draft.reshape(label, { ...draft.goals, peaks: unlessEmpty(list) })}
      >
        {(form, change) => (
          <>
            <AxisField axes={axes} axis={form.axis} onChange={change} />
            <NumberField
              label="Frequency"
              unit="Hz"
              value={form.hz}
              rule={positive}
              onCommit={(hz) => change({ hz })}
            />
            <NumberField
              label="Rejection"
              unit="dB"
              step={1}
              value={form.db}
              rule={upTo(DEEPEST_PEAK_DB)}
              onCommit={(db) => change({ db })}
            />
            <NumberField
              label="Width"
              unit="Hz"
              placeholder="Auto"
              value={form.widthHz}
              rule={positive}
              onCommit={(widthHz) => change({ widthHz })}
              onClear={() => change({ widthHz: undefined })}
            />
          </>
        )}
      </ItemList>
      <SpectrumList problem={problem} />
    </FoldingPanel>
  );
}
