import { FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { range } from '../../../../src/base/numbers.ts';
import { FREQUENCY_UNITS, type FrequencyUnit } from '../../../../src/formats/table/options.ts';
import type {
  DisturbanceSettings,
  ErrorSpectraSettings,
  RecordSettings,
  SensitivitySettings,
} from '../../../../src/workflow/error-spectra/settings.ts';
import { edit } from '../../../state/act.ts';
import { useProject } from '../../../state/app-state.ts';
import { chooseFileToStore } from '../../../state/sending.ts';
import { BandFields } from '../../../ui/band-fields.tsx';
import { Button } from '../../../ui/button.tsx';
import { SelectField } from '../../../ui/choice.tsx';
import { EntryField } from '../../../ui/entry-field.tsx';
import { Item } from '../../../ui/item-list.tsx';
import { Panel } from '../../../ui/layout.tsx';
import { NumberField } from '../../../ui/number-field.tsx';
import { positive } from '../../../ui/rules.ts';

type Key = keyof ErrorSpectraSettings;
type Part<Name extends Key> = NonNullable<ErrorSpectraSettings[Name]>;
type Change<Settings> = (changes: Partial<Settings>) => unknown;

/** The plant's. */
export interface Channels {
  readonly inputs: number;
  readonly outputs: number;
}

interface FilePanelProps<Name extends Key> {
  readonly name: Name;
  readonly title: string;
  readonly hint: string;
  readonly fresh: (file: string) => Part<Name>;
  readonly children: (part: Part<Name>, change: Change<Part<Name>>) => ReactNode;
}

function FilePanel<Name extends Key>(props: FilePanelProps<Name>): ReactNode {
  const { name, title, hint, fresh, children } = props;
  const part = useProject().workspace.errorSpectra[name];
  const noun = title.toLowerCase();
  const put = (label: string, next: (now?: object) => object | undefined): Promise<unknown> =>
    edit(label, ({ workspace: { errorSpectra } }) => ({
      errorSpectra: { ...errorSpectra, [name]: next(errorSpectra[name]) },
    }));
  return (
    <Panel title={title}>
      {part ? (
        <Item title={part.file} onRemove={() => put(`Remove the ${noun}`, () => undefined)}>
          {children(part, (changes) =>
            put(`Change the ${noun}`, (now) => now && { ...now, ...changes }),
          )}
        </Item>
      ) : (
        <>
          <p className="hint">{hint}</p>
          <Button
            icon={FileUp}
            onClick={() => chooseFileToStore((file) => put(`Import ${file}`, () => fresh(file)))}
          >
            Import a {noun}…
          </Button>
        </>
      )}
    </Panel>
  );
}

interface FieldsProps<Settings> {
  readonly part: Settings;
  readonly count: number;
  readonly change: Change<Settings>;
}

function HeldAxis({ part: { axis }, count, change }: FieldsProps<{ axis?: number }>): ReactNode {
  const axes = range(Math.max(count, axis ?? 1)).map((k) => [k + 1, `Axis ${k + 1}`] as const);
  return (
    axes.length > 1 && (
      <SelectField<number | undefined>
        label="Holds"
        value={axis}
        options={[[undefined, 'All axes'], ...axes]}
        onChange={(chosen) => change({ axis: chosen })}
      />
    )
  );
}

function RecordFields({ part, count, change }: FieldsProps<RecordSettings>): ReactNode {
  function takeSignals(text: string): void {
    const names = text.split(';').flatMap((name) => name.trim() || []);
    change({ signals: names.length > 0 ? names : undefined });
  }
  return (
    <>
      <HeldAxis {...{ part, count, change }} />
      <EntryField
        label="Signals"
        placeholder="All, or such as x; 1e-9*y"
        value={part.signals?.join('; ') ?? ''}
        onCommit={takeSignals}
      />
      <NumberField
        label="Recorded at"
        unit="Hz"
        placeholder="Auto"
        rule={positive}
        value={part.sampleRateHz}
        onCommit={(sampleRateHz) => change({ sampleRateHz })}
        onClear={() => change({ sampleRateHz: undefined })}
      />
    </>
  );
}

export function DisturbancePanel({ inputs, outputs }: Channels): ReactNode {
  return (
    <FilePanel
      name="disturbance"
      title="Disturbance record"
      hint="A force, a disturbance of the output, or the error under an earlier controller."
      fresh={(file) => ({ file, at: 'input' as const })}
    >
      {(part, change) => (
        <>
          <SelectField<DisturbanceSettings['at']>
            label="It is"
            value={part.at}
            options={[
              ['input', 'An input force'],
              ['output', 'At the output'],
              ['error', 'An earlier error'],
            ]}
            onChange={(at) => change({ at, controller: undefined })}
          />
          {part.at === 'error' && (
            <Button
              icon={FileUp}
              title={part.controller?.file}
              onClick={() => chooseFileToStore((file) => change({ controller: { file } }))}
            >
              <span className="truncated">
                {part.controller ? `Under ${part.controller.file}` : 'Import its controller…'}
              </span>
            </Button>
          )}
          <RecordFields {...{ part, change }} count={part.at === 'input' ? inputs : outputs} />
        </>
      )}
    </FilePanel>
  );
}

export function MeasuredErrorPanel({ outputs }: Channels): ReactNode {
  return (
    <FilePanel
      name="measuredError"
      title="Measured error"
      hint="A time record, taken with this controller."
      fresh={(file) => ({ file })}
    >
      {(part, change) => <RecordFields {...{ part, change }} count={outputs} />}
    </FilePanel>
  );
}

export function SensitivityPanel(props: Channels & { nyquistHz: number }): ReactNode {
  return (
    <FilePanel
      name="measuredSensitivity"
      title="Measured sensitivity"
      hint="A frequency response, taken with this controller."
      fresh={(file) => ({ file })}
    >
      {(part, change) => (
        <>
          <SelectField<NonNullable<SensitivitySettings['side']>>
            label="Taken at"
            value={part.side ?? 'output'}
            options={[
              ['output', 'The output'],
              ['input', 'The input'],
            ]}
            onChange={(side) => change({ side })}
          />
          <HeldAxis {...{ part, change }} count={props[`${part.side ?? 'output'}s`]} />
          <SelectField<FrequencyUnit | undefined>
            label="Frequency in"
            value={part.table?.frequencyUnit}
            options={[
              [undefined, 'As its names say'],
              ...FREQUENCY_UNITS.map((unit) => [unit, unit] as const),
            ]}
            onChange={(frequencyUnit) => change({ table: { ...part.table, frequencyUnit } })}
          />
          <BandFields
            id="sensitivity-band"
            value={part.bandHz}
            whole={[0, props.nyquistHz]}
            onChange={(bandHz) => change({ bandHz })}
            onClear={() => change({ bandHz: undefined })}
          />
        </>
      )}
    </FilePanel>
  );
}
