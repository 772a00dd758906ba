import type { ReactNode } from 'react';
import { limits } from '../../../src/base/limits.ts';
import type { Study } from '../../../src/project/studies.ts';
import type { ObjectiveName } from '../../../src/synthesize/objectives.ts';
import type { SynthesisMethod } from '../../../src/synthesize/synthesize.ts';
import { act } from '../../state/act.ts';
import { OrderRange } from '../../studies/order-range.tsx';
import { Segmented, SelectField } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { wholeNumber } from '../../ui/rules.ts';

export interface Settings {
  readonly task: 'full' | 'fixed' | 'sweep';
  readonly order: number;
  readonly orders: readonly [number, number];
  readonly objective: ObjectiveName;
  readonly method: SynthesisMethod;
  readonly allowUnstable: boolean;
}

const usual: Settings = {
  task: 'full',
  order: 2,
  orders: [0, 4],
  objective: 'hinf',
  method: 'tune',
  allowUnstable: false,
};

/** The form as it was for a run. */
export function settingsOf(study: Study | null | undefined): Settings {
  if (!study || study.kind === 'reduce') return usual;
  const { objective } = study;
  if (study.kind === 'sweep') return { ...usual, objective, task: 'sweep', orders: study.orders };
  const { order, method = 'tune' } = study;
  return order === 'full'
    ? { ...usual, objective }
    : { ...usual, objective, task: 'fixed', order, method };
}

export function start({
  task,
  order,
  orders,
  objective,
  method,
  allowUnstable,
}: Settings): Promise<unknown> {
  if (task === 'full') return act('synthesize', { order: 'full', objective });
  return task === 'fixed'
    ? act('synthesize', { order, objective, method, allowUnstable })
    : act('sweepGeneralized', { orders: [...orders], objective, allowUnstable });
}

interface SettingsPanelProps {
  readonly settings: Settings;
  readonly onChange: (changes: Partial<Settings>) => void;
}

export function SettingsPanel({ settings, onChange }: SettingsPanelProps): ReactNode {
  const { task } = settings;
  return (
    <Panel title="Controller">
      <Segmented<Settings['task']>
        label="Kind of order"
        value={task}
        options={[
          ['full', 'Full order'],
          ['fixed', 'Fixed order'],
          ['sweep', 'Sweep'],
        ]}
        onChange={(next) => onChange({ task: next })}
      />
      {task === 'fixed' && (
        <NumberField
          label="Order"
          step={1}
          value={settings.order}
          rule={wholeNumber(0, limits.controllerOrder)}
          onCommit={(order) => onChange({ order })}
        />
      )}
      {task === 'sweep' && (
        <OrderRange least={0} value={settings.orders} onChange={(orders) => onChange({ orders })} />
      )}
      <SelectField<ObjectiveName>
        label="Objective"
        value={settings.objective}
        options={[
          ['hinf', 'H∞ norm'],
          ['h2', 'H2 norm'],
        ]}
        onChange={(objective) => onChange({ objective })}
      />
      {task === 'fixed' && (
        <SelectField<SynthesisMethod>
          label="Method"
          value={settings.method}
          options={[
            ['tune', 'Tuning'],
            ['reduction', 'Reduction only'],
          ]}
          onChange={(method) => onChange({ method })}
        />
      )}
      {task !== 'full' && (
        <SelectField
          label="Its own poles"
          value={settings.allowUnstable}
          options={[
            [false, task === 'sweep' ? 'Stable' : 'Stable if possible'],
            [true, 'May be unstable'],
          ]}
          onChange={(allowUnstable) => onChange({ allowUnstable })}
        />
      )}
    </Panel>
  );
}
