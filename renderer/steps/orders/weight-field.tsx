import { FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { chooseFileToStore } from '../../state/sending.ts';
import { Button } from '../../ui/button.tsx';
import { SelectField, type Options } from '../../ui/choice.tsx';

/** A number is the place of the case whose model is the weight. */
export interface Weight {
  readonly from: 'none' | 'band' | 'file' | number;
  readonly file?: string;
}

export function weightSource({
  from,
  file,
}: Weight): { plant: number } | { file: string } | undefined {
  if (typeof from === 'number') return { plant: from };
  return from === 'file' && file !== undefined ? { file } : undefined;
}

interface WeightFieldProps {
  readonly side: 'input' | 'output';
  readonly value: Weight;
  readonly models: Options<number>;
  readonly onChange: (weight: Weight) => void;
}

export function WeightField({ side, value, models, onChange }: WeightFieldProps): ReactNode {
  const choose = (): void => chooseFileToStore((file) => onChange({ from: 'file', file }));
  return (
    <>
      <SelectField<Weight['from']>
        id={`${side}-weight`}
        label={side === 'input' ? 'Input weight' : 'Output weight'}
        hint={
          value.from === 'file' &&
          (value.file ?? 'A stable model, with one channel or all of them.')
        }
        value={value.from}
        options={[
          ['none', 'None'],
          ...(side === 'output' ? [['band', 'A band'] as const] : []),
          ...models,
          ['file', 'A file'],
        ]}
        onChange={(from) => onChange({ ...value, from })}
      />
      {value.from === 'file' && (
        <Button icon={FileUp} onClick={choose}>
          Choose the {side} weight…
        </Button>
      )}
    </>
  );
}
