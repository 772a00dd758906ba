import type { ReactNode } from 'react';
import { limits } from '../../../src/base/limits.ts';
import { certifyMethods, certifyMethodTitles } from '../../../src/certify/methods.ts';
import { SelectField } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { positive, wholeNumber } from '../../ui/rules.ts';
import type { DraftProps } from './region-panel.tsx';

const norms = [
  ['hinf', 'H∞'],
  ['h2', 'H2'],
] as const;

export function MethodPanel({
  family,
  draft,
  onChange,
  isGeneralized,
}: DraftProps & { isGeneralized: boolean }): ReactNode {
  // The relaxations need a loop that is polynomial in the parameters.
  const methods = certifyMethods.filter(
    (name) => family.isStateSpace || name === 'branch-and-bound',
  );
  return (
    <Panel title="Proof">
      {isGeneralized && family.isStateSpace && (
        <SelectField
          label="Norm"
          value={draft.objective}
          options={norms}
          onChange={(objective) => onChange({ objective })}
        />
      )}
      <SelectField
        id="method"
        label="Method"
        value={draft.method}
        options={[
          [undefined, 'Automatic'],
          ...methods.map((name) => [name, certifyMethodTitles[name]] as const),
        ]}
        onChange={(method) => onChange({ method })}
      />
      {family.isStateSpace && draft.method !== 'branch-and-bound' && (
        <NumberField
          id="degree"
          label="Degree"
          placeholder="Automatic"
          step={1}
          rule={wholeNumber(0, limits.exponent)}
          value={draft.degree}
          onCommit={(degree) => onChange({ degree })}
          onClear={() => onChange({ degree: undefined })}
        />
      )}
      <NumberField
        label="Gap to reach"
        unit="%"
        placeholder="Automatic"
        rule={(percent) =>
          percent >= 0.001 && percent <= 100 ? undefined : 'Enter from 0.001 to 100.'
        }
        value={draft.tolerance && 100 * draft.tolerance}
        onCommit={(percent) => onChange({ tolerance: percent / 100 })}
        onClear={() => onChange({ tolerance: undefined })}
      />
      <NumberField
        id="time-limit"
        label="Time limit"
        unit="s"
        placeholder="Automatic"
        rule={positive}
        value={draft.timeLimit}
        onCommit={(timeLimit) => onChange({ timeLimit })}
        onClear={() => onChange({ timeLimit: undefined })}
      />
    </Panel>
  );
}
