import { FileUp, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { FREQUENCY_UNITS, type FrequencyUnit } from '../../../src/formats/table/options.ts';
import { DEEPEST_PEAK_DB } from '../../../src/specify/weight-settings.ts';
import {
  MOST_SPECTRUM_ORDER,
  usualBand,
  type SpectrumSource,
} from '../../../src/workflow/spectra/settings.ts';
import type { Problem } from '../../loop/gates.tsx';
import { useProject } from '../../state/app-state.ts';
import { chooseFileToStore } from '../../state/sending.ts';
import { editAndSolve } from '../../state/solving.ts';
import { BandFields } from '../../ui/band-fields.tsx';
import { Button } from '../../ui/button.tsx';
import { SelectField } from '../../ui/choice.tsx';
import { EntryField } from '../../ui/entry-field.tsx';
import { formatDb, formatRoughHz } from '../../ui/format.ts';
import { Item } from '../../ui/item-list.tsx';
import { NumberField, type NumberFieldProps } from '../../ui/number-field.tsx';
import { positive, upTo, wholeNumber } from '../../ui/rules.ts';
import { AxisField } from './axis-field.tsx';
import { useSpectrumFits } from './use-spectrum-fits.ts';

const editSpectra = (
  label: string,
  change: (spectra: SpectrumSource[]) => SpectrumSource[],
): Promise<unknown> =>
  editAndSolve(label, ({ workspace }) => ({ spectra: change(workspace.spectra) }), 'global');

interface SpectrumProps {
  readonly source: SpectrumSource;
  readonly place: number;
  readonly problem: Problem;
}

function Spectrum({ source, place, problem }: SpectrumProps): ReactNode {
  const { file, table, sensitivity, bandHz } = source;
  const axes = problem.goals.length;
  const fits = useSpectrumFits()?.filter((fit) => fit.file === file);
  const found = fits?.flatMap(({ axis, peaks }) =>
    peaks.map(
      ({ hz, db }) =>
        `${formatDb(db)} at ${formatRoughHz(hz)}${axes > 1 ? ` on axis ${axis}` : ''}`,
    ),
  );
  const change = (changes: Partial<SpectrumSource>): Promise<unknown> =>
    editSpectra('Change a spectrum', (all) =>
      all.map((one, k) => (k === place ? { ...one, ...changes } : one)),
    );
  const optional = (
    name: 'sampleRateHz' | 'depthDb' | 'level',
  ): Omit<NumberFieldProps, 'label'> => ({
    value: source[name],
    placeholder: 'Auto',
    onCommit: (value) => change({ [name]: value }),
    onClear: () => change({ [name]: undefined }),
  });
  return (
    <Item
      title={file}
      onRemove={() => editSpectra('Remove a spectrum', (all) => all.toSpliced(place, 1))}
    >
      <p className="hint" role="status">
        {found
          ? `Peaks found: ${found.join(', ') || 'none'}.`
          : 'Its peaks are found when you tune.'}
      </p>
      <AxisField axes={axes} axis={source.axis} onChange={change} />
      <EntryField
        label="Signal"
        placeholder="Every column"
        value={source.signal ?? ''}
        onCommit={(signal) => void change({ signal: signal || undefined })}
      />
      <SelectField<SpectrumSource['quantity']>
        label="Holds"
        value={source.quantity}
        options={[
          [undefined, 'As its names say'],
          ['psd', 'Power density'],
          ['amplitude', 'Amplitude'],
          ['db', 'Decibels'],
          ['record', 'A time record'],
        ]}
        onChange={(quantity) => change({ quantity })}
      />
      {source.quantity === 'record' ? (
        <NumberField label="Recorded at" unit="Hz" rule={positive} {...optional('sampleRateHz')} />
      ) : (
        <SelectField<FrequencyUnit | undefined>
          label="Frequency in"
          value={table?.frequencyUnit}
          options={[
            [undefined, 'As its names say'],
            ...FREQUENCY_UNITS.map((unit) => [unit, unit] as const),
          ]}
          onChange={(frequencyUnit) => change({ table: { ...table, frequencyUnit } })}
        />
      )}
      <BandFields
        id={`spectrum-band-${place}`}
        value={bandHz}
        whole={usualBand(problem.goals.map(({ bandwidthHz }) => bandwidthHz))}
        onChange={(band) => change({ bandHz: band })}
        onClear={() => change({ bandHz: undefined })}
      />
      <NumberField
        label="Most peaks"
        step={1}
        placeholder="Auto"
        value={source.order && Math.floor(source.order / 2)}
        rule={wholeNumber(1, MOST_SPECTRUM_ORDER / 2)}
        onCommit={(peaks) => change({ order: 2 * peaks })}
        onClear={() => change({ order: undefined })}
      />
      <NumberField
        label="Most rejection"
        unit="dB"
        step={1}
        rule={(db) => (db < 1 ? 'Enter 1 or more.' : upTo(DEEPEST_PEAK_DB)(db))}
        {...optional('depthDb')}
      />
      <NumberField
        label="Floor"
        hint="The amplitude above which the error counts."
        rule={positive}
        {...optional('level')}
      />
      {sensitivity ? (
        <Button
          icon={X}
          title={sensitivity.file}
          onClick={() => change({ sensitivity: undefined })}
        >
          <span className="truncated">Stop dividing by {sensitivity.file}</span>
        </Button>
      ) : (
        <Button
          icon={FileUp}
          onClick={() => chooseFileToStore((stored) => change({ sensitivity: { file: stored } }))}
        >
          Divide by the old sensitivity…
        </Button>
      )}
    </Item>
  );
}

export function SpectrumList({ problem }: { problem: Problem }): ReactNode {
  const { spectra } = useProject().workspace;
  const add = (file: string): Promise<unknown> =>
    editSpectra(`Import ${file}`, (all) => [...all, { file }]);
  return (
    <>
      {spectra.map((source, place) => (
        <Spectrum key={place} {...{ source, place, problem }} />
      ))}
      <Button icon={FileUp} onClick={() => chooseFileToStore(add)}>
        Import an error spectrum…
      </Button>
    </>
  );
}
