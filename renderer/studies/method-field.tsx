import type { ReactNode } from 'react';
import {
  describeMethod,
  fixedOrderMethods,
  type FixedOrderMethod,
} from '../../src/synthesize/methods/descriptions.ts';
import { SelectField } from '../ui/choice.tsx';

interface MethodFieldProps {
  readonly value: FixedOrderMethod;
  readonly onChange: (method: FixedOrderMethod) => unknown;
}

/** How a fixed order is reached. */
export function MethodField({ value, onChange }: MethodFieldProps): ReactNode {
  const { summary } = describeMethod(value);
  return (
    <SelectField
      id="method"
      label="Method"
      hint={value !== 'tune' && `${summary[0].toUpperCase()}${summary.slice(1)}.`}
      options={fixedOrderMethods.map((name) => [name, describeMethod(name).title])}
      {...{ value, onChange }}
    />
  );
}
