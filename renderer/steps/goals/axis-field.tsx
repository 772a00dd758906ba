import type { ReactNode } from 'react';
import { range } from '../../../src/base/numbers.ts';
import { SelectField } from '../../ui/choice.tsx';

interface AxisFieldProps {
  readonly axes: number;
  /** Counted from 1; without it, a setting holds for every axis. */
  readonly axis: number | undefined;
  readonly onChange: (changes: { axis: number | undefined }) => unknown;
}

export function AxisField({ axes, axis, onChange }: AxisFieldProps): ReactNode {
  const count = Math.max(axes, axis ?? 1);
  return (
    count > 1 && (
      <SelectField<number | undefined>
        label="For"
        value={axis}
        options={[
          [undefined, 'Every axis'],
          ...range(count).map((k) => [k + 1, `Axis ${k + 1}`] as const),
        ]}
        onChange={(chosen) => onChange({ axis: chosen })}
      />
    )
  );
}
