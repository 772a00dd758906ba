import { Lock, LockOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ChainSize } from '../../../src/specify/chain/expand.ts';
import type { ChainRequest } from '../../../src/specify/chain/schema.ts';
import type { ChainParameter } from '../../../src/specify/chain/settings.ts';
import { IconButton } from '../../ui/button.tsx';
import { FoldingPanel } from '../../ui/folding-panel.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { parametersOf, withOwnNames } from './named-settings.ts';

interface Props {
  readonly chain: ChainRequest;
  readonly onChange: (chain: ChainRequest) => void;
}

const without = <Value,>(
  byName: Record<string, Value> | undefined,
  name: string,
): Record<string, Value> =>
  Object.fromEntries(Object.entries(byName ?? {}).filter(([other]) => other !== name));

function ParameterFields({
  parameter,
  chain,
  onChange,
}: Props & { parameter: ChainParameter }): ReactNode {
  const { name, unit, value } = parameter;
  const start = chain.set?.[name] ?? value;
  const [low, high] = chain.bounds?.[name] ?? [null, null];
  const isLocked = chain.locked?.includes(name) ?? false;
  const othersLocked = chain.locked?.filter((other) => other !== name) ?? [];
  const bound = (...ends: [number | null, number | null]): void =>
    onChange({
      ...chain,
      bounds: {
        ...without(chain.bounds, name),
        ...(ends.some((end) => end !== null) && { [name]: ends }),
      },
    });
  const clash = 'The lowest must lie below the highest.';
  return (
    <div className="item" role="group" aria-label={name}>
      <NumberField
        label={name}
        unit={unit}
        placeholder="Auto"
        value={start}
        onCommit={(typed) => onChange({ ...chain, set: { ...chain.set, [name]: typed } })}
        onClear={() => onChange({ ...chain, set: without(chain.set, name), locked: othersLocked })}
        beside={
          <IconButton
            icon={isLocked ? Lock : LockOpen}
            label={`Lock ${name}`}
            aria-pressed={isLocked}
            disabled={start === undefined}
            onClick={() =>
              onChange({ ...chain, locked: isLocked ? othersLocked : [...othersLocked, name] })
            }
          />
        }
      />
      <div className="parameter-bounds">
        <NumberField
          label="Lowest"
          unit={unit}
          placeholder="Usual"
          value={low ?? undefined}
          rule={(end) => (end < (high ?? Infinity) ? undefined : clash)}
          onCommit={(end) => bound(end, high)}
          onClear={() => bound(null, high)}
        />
        <NumberField
          label="Highest"
          unit={unit}
          placeholder="Usual"
          value={high ?? undefined}
          rule={(end) => (end > (low ?? -Infinity) ? undefined : clash)}
          onCommit={(end) => bound(low, end)}
          onClear={() => bound(low, null)}
        />
      </div>
    </div>
  );
}

export function StartsPanel({ size, ...props }: Props & { size: ChainSize }): ReactNode {
  const { set, bounds } = withOwnNames(props.chain, size);
  const count = Object.keys({ ...set, ...bounds }).length;
  return (
    <FoldingPanel title="Starts, bounds and locks" summary={count > 0 ? `${count} set` : undefined}>
      <p className="hint">
        Tuning starts from a value that you give, and keeps it once it is locked.
      </p>
      {parametersOf(props.chain, size).map((parameter) => (
        <ParameterFields key={parameter.name} {...props} parameter={parameter} />
      ))}
    </FoldingPanel>
  );
}
