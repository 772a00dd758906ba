import type { ReactNode } from 'react';
import type { Target } from '../../../src/workflow/design-file.ts';
import { changeTarget, SamplingPanel } from '../../loop/sample-rate.tsx';
import { useProject } from '../../state/app-state.ts';
import { SelectField, type Options } from '../../ui/choice.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { between, notNegative } from '../../ui/rules.ts';

type Method = Target['discretization'];

const methods: Options<Method> = [
  [undefined, 'Auto'],
  ['foh', 'First-order hold'],
  ['tustin', 'Tustin'],
  ['zoh', 'Zero-order hold'],
  ['matched', 'Matched poles'],
];

const hints: Record<NonNullable<Method> | 'auto', string> = {
  auto: 'First-order hold, or Tustin for a sampled model.',
  foh: 'Keeps the poles, and adds no lag.',
  tustin: 'Keeps the shape. Notches move down unless prewarped.',
  zoh: 'Keeps the step response, and adds half a sample of lag.',
  matched: 'Keeps the poles, the zeros and the low-frequency gain.',
};

export function TargetPanel({ target }: { target: Target }): ReactNode {
  // These are saved along with the rate, which would then pass for confirmed.
  const disabled = useProject().workspace.target === null;
  const { discretization, prewarpHz, extraDelay, sampleRateHz } = target;
  const setPrewarp = (hz?: number): Promise<unknown> =>
    changeTarget('Change the prewarping', { prewarpHz: hz });
  const setDelay = (seconds?: number): Promise<unknown> =>
    changeTarget('Change the extra delay', { extraDelay: seconds });
  return (
    <SamplingPanel target={target}>
      <SelectField
        id="discretization"
        label="Method"
        hint={hints[discretization ?? 'auto']}
        disabled={disabled}
        value={discretization}
        options={methods}
        onChange={(method) =>
          changeTarget('Change the method', { discretization: method, prewarpHz: undefined })
        }
      />
      {discretization === 'tustin' && (
        <NumberField
          label="Prewarp at"
          unit="Hz"
          placeholder="None"
          value={prewarpHz}
          rule={between(0, sampleRateHz / 2, 'It must be below half the sample rate.')}
          onCommit={setPrewarp}
          onClear={setPrewarp}
        />
      )}
      <NumberField
        id="extra-delay"
        label="Extra delay"
        unit="µs"
        placeholder="Auto"
        hint="Delay in your loop that the measurement or model does not hold."
        disabled={disabled}
        value={extraDelay === undefined ? undefined : extraDelay * 1e6}
        rule={notNegative}
        onCommit={(microseconds) => setDelay(microseconds / 1e6)}
        onClear={setDelay}
      />
    </SamplingPanel>
  );
}
