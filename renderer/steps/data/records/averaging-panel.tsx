import type { ReactNode } from 'react';
import {
  LONGEST_BLOCK,
  SHORTEST_BLOCK,
  type EstimateOptions,
} from '../../../../src/identify/estimate/settings.ts';
import { BandFields } from '../../../ui/band-fields.tsx';
import { SelectField } from '../../../ui/choice.tsx';
import { Panel } from '../../../ui/layout.tsx';
import { NumberField } from '../../../ui/number-field.tsx';
import { wholeNumber, type Rule } from '../../../ui/rules.ts';
import { changeRecording, type RecordingProps } from './recording.ts';

const MOST_SKIPPED = 1e6;
/** Stands in for the Nyquist frequency while the sample rate is unknown. */
const ABOVE_ANY_BAND_HZ = 1e6;

const periodRule: Rule = (samples) =>
  samples >= SHORTEST_BLOCK && samples <= LONGEST_BLOCK
    ? undefined
    : `Enter from ${SHORTEST_BLOCK} to ${LONGEST_BLOCK} samples.`;

export function AveragingPanel(
  props: RecordingProps & { sampleRateHz?: number | null },
): ReactNode {
  const { place, recording, sampleRateHz } = props;
  const change = (changes: EstimateOptions): Promise<unknown> =>
    changeRecording('Change the averaging', place, changes);
  const count = (
    name: 'segment' | 'period' | 'skip',
    label: string,
    rule: Rule,
    changes: EstimateOptions = {},
  ): ReactNode => (
    <NumberField
      {...{ id: name, label, rule, step: 1, digits: 10, placeholder: 'Auto' }}
      unit={name === 'skip' ? 'blocks' : 'samples'}
      value={recording[name]}
      onCommit={(value) => change({ ...changes, [name]: value })}
      onClear={() => change({ [name]: undefined })}
    />
  );
  return (
    <Panel title="Averaging">
      <SelectField<EstimateOptions['method']>
        id="method"
        label="Method"
        value={recording.method}
        options={[
          [undefined, 'Auto'],
          ['periodic', 'Whole periods'],
          ['welch', 'Welch, for noise'],
        ]}
        onChange={(method) => change({ method, segment: undefined, period: undefined })}
      />
      {recording.method !== 'welch' &&
        count('period', 'Period', periodRule, { segment: undefined })}
      {recording.method !== 'periodic' &&
        count('segment', 'Segment', wholeNumber(SHORTEST_BLOCK, LONGEST_BLOCK), {
          period: undefined,
        })}
      {count('skip', 'Skip the first', wholeNumber(0, MOST_SKIPPED))}
      <SelectField<EstimateOptions['detrend']>
        id="detrend"
        label="Trend to remove"
        value={recording.detrend}
        options={[
          [undefined, 'Auto'],
          ['linear', 'Drift'],
          ['mean', 'Mean'],
          ['none', 'None'],
        ]}
        onChange={(detrend) => change({ detrend })}
      />
      <BandFields
        value={recording.bandHz}
        whole={[0, sampleRateHz ? sampleRateHz / 2 : ABOVE_ANY_BAND_HZ]}
        onChange={(bandHz) => change({ bandHz })}
        onClear={() => change({ bandHz: undefined })}
      />
    </Panel>
  );
}
