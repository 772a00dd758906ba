import type { ReactNode } from 'react';
import { range } from '../../../src/base/numbers.ts';
import {
  chosenTargets,
  MAX_TEXT_LENGTH,
  type ExportSettings,
} from '../../../src/export/settings.ts';
import { useProject } from '../../state/app-state.ts';
import { FoldingPanel } from '../../ui/folding-panel.tsx';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { positive } from '../../ui/rules.ts';
import { TextField } from '../../ui/text-field.tsx';
import { changeExport, type Exported } from './settings.ts';

interface AxisProps {
  readonly of: Exported;
  readonly axes: number;
  readonly axis: number;
}

const entryOf = <Value,>(list: readonly Value[] | undefined, axis: number): Value | undefined =>
  list?.at(axis) ?? list?.[0];

/** The first value holds for every axis, until each is given its own. */
const withEntry = <Value,>(
  list: readonly Value[] | undefined,
  { axes, axis }: AxisProps,
  value: Value,
): Value[] => range(axes).map((k) => (k === axis ? value : (entryOf(list, k) ?? value)));

function LimitFields(props: AxisProps): ReactNode {
  const { commandLimits, commandUnits } = useProject().workspace[props.of];
  const [low, high] = entryOf(commandLimits, props.axis) ?? [];
  const common = {
    unit: entryOf(commandUnits, props.axis),
    placeholder: 'None',
    onClear: () =>
      changeExport(props.of, 'Remove the command limits', () => ({ commandLimits: undefined })),
  };
  const set = (ends: [number, number]): Promise<boolean> =>
    changeExport(props.of, 'Change the command limit', (settings) => ({
      commandLimits: withEntry(settings.commandLimits, props, ends),
    }));
  return (
    <>
      <NumberField
        {...common}
        id="command-limit"
        label="Command at most"
        hint="The code then limits its command, and holds its integrator there."
        value={high}
        rule={(value) => (value > (low ?? 0) ? undefined : `It must be above ${low ?? 0}.`)}
        onCommit={(value) => set([low === undefined || -low === high ? -value : low, value])}
      />
      {high !== undefined && (
        <NumberField
          {...common}
          label="Command at least"
          value={low}
          rule={(value) => (value < high ? undefined : `It must be below ${high}.`)}
          onCommit={(value) => set([value, high])}
        />
      )}
    </>
  );
}

export function RangesPanel(props: AxisProps): ReactNode {
  const settings = useProject().workspace[props.of];
  const hasFixed = chosenTargets(useProject().workspace.exporting).includes('fixed');
  return (
    <Panel title={props.axes > 1 ? `Limits of axis ${props.axis + 1}` : 'Limits'}>
      <LimitFields {...props} />
      {(['error', 'command'] as const).map((side) => {
        const key = `${side}Range` as const;
        const change = (value?: number): Promise<boolean> =>
          changeExport(props.of, `Change the ${side} range`, (now) => ({
            [key]: value && withEntry(now[key], props, value),
          }));
        return (
          (hasFixed || settings[key]) && (
            <NumberField
              key={side}
              id={`${side}-range`}
              label={`Largest ${side}`}
              unit={entryOf(settings[`${side}Units`], props.axis)}
              placeholder="Auto"
              value={entryOf(settings[key], props.axis)}
              rule={positive}
              onCommit={change}
              onClear={change}
            />
          )
        );
      })}
    </Panel>
  );
}

const texts = [
  ['errorNames', 'Error', 'error'],
  ['errorUnits', 'Unit of the error', 'm'],
  ['commandNames', 'Command', 'command'],
  ['commandUnits', 'Unit of the command', 'N'],
] as const satisfies [keyof ExportSettings, string, string][];

export function NamesPanel(props: AxisProps): ReactNode {
  const settings = useProject().workspace[props.of];
  return (
    <FoldingPanel title="Names and units">
      <TextField
        label="Controller"
        placeholder="controller"
        hint="Also starts the names in the code."
        value={settings.name ?? ''}
        maxLength={MAX_TEXT_LENGTH}
        onSave={(name, gesture) =>
          changeExport(
            props.of,
            'Name the controller',
            () => ({ name: name || undefined }),
            gesture,
          )
        }
      />
      {texts.map(([key, label, placeholder]) => (
        <TextField
          key={`${key} ${props.axis}`}
          label={props.axes > 1 ? `${label}, axis ${props.axis + 1}` : label}
          placeholder={placeholder}
          value={entryOf(settings[key], props.axis) ?? ''}
          maxLength={MAX_TEXT_LENGTH}
          onSave={(text, gesture) =>
            changeExport(
              props.of,
              'Name the signals',
              (now) => ({ [key]: withEntry(now[key] ?? [''], props, text) }),
              gesture,
            )
          }
        />
      ))}
    </FoldingPanel>
  );
}
