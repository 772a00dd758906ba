import type { ReactNode } from 'react';
import { limits } from '../../src/base/limits.ts';
import { NumberField } from '../ui/number-field.tsx';
import { wholeNumber } from '../ui/rules.ts';

interface OrderRangeProps {
  readonly value: readonly [number, number];
  readonly onChange: (orders: [number, number]) => void;
}

/** Either end pushes the other ahead of it. */
export function OrderRange({ value: [lowest, highest], onChange }: OrderRangeProps): ReactNode {
  const rule = wholeNumber(0, limits.controllerOrder);
  return (
    <>
      <NumberField
        label="Lowest order"
        step={1}
        value={lowest}
        rule={rule}
        onCommit={(order) => onChange([order, Math.max(order, highest)])}
      />
      <NumberField
        label="Highest order"
        step={1}
        value={highest}
        rule={rule}
        onCommit={(order) => onChange([Math.min(order, lowest), order])}
      />
    </>
  );
}
