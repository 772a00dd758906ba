import type { ReactNode } from 'react';
import { NumberField } from './number-field.tsx';
import { between, notNegative } from './rules.ts';

interface BandFieldsProps {
  readonly id?: string;
  readonly value: readonly [number, number] | undefined;
  /** Stands in for the end that the user has not given. */
  readonly whole: readonly [number, number];
  readonly onChange: (bandHz: [number, number]) => unknown;
  /** With it, the band may be left to be found. */
  readonly onClear?: () => unknown;
}

export function BandFields({
  id = 'band',
  value,
  whole,
  onChange,
  onClear,
}: BandFieldsProps): ReactNode {
  const [low, high] = value ?? whole;
  const shared = { unit: 'Hz', placeholder: 'Auto', onClear };
  return (
    <>
      <NumberField
        {...shared}
        id={id}
        label="Band from"
        value={value?.[0]}
        rule={(hz) =>
          notNegative(hz) ?? (hz < high ? undefined : 'It must be below the end of the band.')
        }
        onCommit={(hz) => onChange([hz, high])}
      />
      <NumberField
        {...shared}
        label="Band to"
        value={value?.[1]}
        rule={between(low, Infinity, 'It must be above the start of the band.')}
        onCommit={(hz) => onChange([low, hz])}
      />
    </>
  );
}
