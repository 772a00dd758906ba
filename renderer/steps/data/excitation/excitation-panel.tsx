import type { ReactNode } from 'react';
import { MOST_CHANNELS, type ExciteSettings } from '../../../../src/identify/excite/settings.ts';
import type { ProjectOverview } from '../../../../src/project/overview.ts';
import { edit } from '../../../state/act.ts';
import { BandFields } from '../../../ui/band-fields.tsx';
import { Segmented, SelectField } from '../../../ui/choice.tsx';
import { Panel } from '../../../ui/layout.tsx';
import type { FlagControls } from '../../../ui/flag-controls.ts';
import { NumberField } from '../../../ui/number-field.tsx';
import { positive, seedRule, wholeNumber, type Rule } from '../../../ui/rules.ts';

const USUAL_RATE_HZ = 4000;
const MOST_LINES = 1e6;
const MOST_PERIODS = 1e6;

export function excitationOf({ workspace }: ProjectOverview): ExciteSettings {
  const sampleRateHz = workspace.target?.sampleRateHz ?? USUAL_RATE_HZ;
  const bandHz: [number, number] = [sampleRateHz / 2000, sampleRateHz / 5];
  return workspace.excitation ?? { signal: 'multisine', sampleRateHz, bandHz, amplitude: 1 };
}

export const excitationControls: FlagControls = [
  ['sample-rate', 'data', 'Set the sample rate'],
  ['band', 'data', 'Set the band'],
  ['resolution', 'data', 'Set the resolution'],
  ['duration', 'data', 'Set the duration'],
  ['lines', 'data', 'Set the lines'],
  ['channels', 'data', 'Set the channels'],
];

const change = (changes: Partial<ExciteSettings>): Promise<unknown> =>
  edit('Change the excitation', (project) => ({
    excitation: { ...excitationOf(project), ...changes },
  }));

/** Either gives the length, so each takes the other's place. */
const NO_LENGTH = { duration: undefined, periods: undefined };
const isLength = (name: string): boolean => name in NO_LENGTH;

const uses = {
  multisine: 'Periodic, with all its power on lines in the band. The usual choice.',
  prbs: 'Periodic, and switches between two levels: the most power for its peak.',
  noise: 'Does not repeat. It takes longer for the same accuracy.',
};

export function ExcitationPanel({ settings }: { settings: ExciteSettings }): ReactNode {
  const { signal, sampleRateHz, bandHz, amplitude, spacing = 'linear' } = settings;
  const optional = (
    name: 'resolutionHz' | 'duration' | 'periods' | 'lines' | 'channels' | 'seed',
    field: {
      label: string;
      rule: Rule;
      unit?: string;
      step?: number;
      placeholder?: string;
      hint?: string;
    },
  ): ReactNode => (
    <NumberField
      id={name.replace('Hz', '')}
      placeholder="Auto"
      digits={10}
      {...field}
      value={settings[name]}
      onCommit={(value) => change({ ...(isLength(name) && NO_LENGTH), [name]: value })}
      onClear={() => change({ [name]: undefined })}
    />
  );
  return (
    <>
      <Panel title="Excitation">
        <Segmented<ExciteSettings['signal']>
          label="Signal"
          value={signal}
          options={[
            ['multisine', 'Multisine'],
            ['prbs', 'PRBS'],
            ['noise', 'Noise'],
          ]}
          onChange={(chosen) =>
            change({ signal: chosen, spacing: undefined, lines: undefined, periods: undefined })
          }
        />
        <p className="hint">{uses[signal]}</p>
        <NumberField
          id="sample-rate"
          label="Sample rate"
          unit="Hz"
          value={sampleRateHz}
          rule={positive}
          onCommit={(hz) => change({ sampleRateHz: hz })}
        />
        <BandFields value={bandHz} whole={bandHz} onChange={(band) => change({ bandHz: band })} />
        <NumberField
          label="Peak"
          hint="In the units of the plant's input."
          value={amplitude}
          rule={positive}
          onCommit={(peak) => change({ amplitude: peak })}
        />
      </Panel>
      <Panel title="Details">
        {optional('resolutionHz', { label: 'Resolution', unit: 'Hz', rule: positive })}
        {optional('duration', { label: 'Duration', unit: 's', rule: positive })}
        {signal !== 'noise' &&
          optional('periods', { label: 'Periods', step: 1, rule: wholeNumber(1, MOST_PERIODS) })}
        {signal === 'multisine' && (
          <>
            <SelectField<ExciteSettings['spacing']>
              label="Spacing"
              value={spacing}
              options={[
                ['linear', 'Even'],
                ['log', 'Logarithmic'],
              ]}
              onChange={(chosen) => change({ spacing: chosen })}
            />
            {optional('lines', { label: 'Most lines', step: 1, rule: wholeNumber(2, MOST_LINES) })}
          </>
        )}
        {optional('channels', {
          label: 'Channels',
          step: 1,
          placeholder: '1',
          rule: wholeNumber(1, MOST_CHANNELS),
        })}
        {optional('seed', {
          label: 'Seed',
          step: 1,
          placeholder: '1',
          rule: seedRule,
        })}
      </Panel>
    </>
  );
}
