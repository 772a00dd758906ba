import type { ReactNode } from 'react';
import { limits } from '../../../src/base/limits.ts';
import type { SampleTime } from '../../../src/lti/state-space.ts';
import type { ChainSize } from '../../../src/specify/chain/expand.ts';
import type { ObjectiveName } from '../../../src/synthesize/objectives.ts';
import type { SynthesisMethod } from '../../../src/synthesize/synthesize.ts';
import { OrderRange } from '../../studies/order-range.tsx';
import { Segmented, SelectField, type Options } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { positive, wholeNumber } from '../../ui/rules.ts';
import { ChainEditor } from '../controller/chain-editor.tsx';
import { isTuned, type Settings } from './settings.ts';

const tasks: Options<Settings['task']> = [
  ['full', 'Full order'],
  ['fixed', 'Fixed order'],
  ['chain', 'Chain'],
  ['sweep', 'Sweep'],
];

const fixedOrderPoles: Options<Settings['poles']> = [
  ['usual', 'Stable preferred'],
  ['stable', 'Stable only'],
  ['any', 'May be unstable'],
];

const sweptPoles: Options<Settings['poles']> = [
  ['usual', 'Stable'],
  ['any', 'May be unstable'],
];

interface SettingsPanelProps {
  readonly settings: Settings;
  readonly size: ChainSize & { readonly Ts: SampleTime };
  readonly hasSeveralPlants: boolean;
  readonly onChange: (changes: Partial<Settings>) => void;
}

export function SettingsPanel(props: SettingsPanelProps): ReactNode {
  const { settings, size, hasSeveralPlants, onChange } = props;
  const { task, structure, poles } = settings;
  return (
    <Panel title="Controller">
      <div className="structure-kinds">
        <Segmented
          id="structure"
          label="Kind of order"
          value={task}
          options={tasks.filter(([one]) => !hasSeveralPlants || one === 'fixed' || one === 'chain')}
          onChange={(next) => onChange({ task: next })}
        />
      </div>
      {hasSeveralPlants && <p className="hint">Full order and a sweep are for a single case.</p>}
      {task === 'chain' && (
        <ChainEditor
          {...{ structure, size }}
          onEdit={(_label, change) => onChange({ structure: change(structure) })}
        />
      )}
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
      {task === 'fixed' && !hasSeveralPlants && (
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
      {(task === 'fixed' || task === 'sweep') && (
        <SelectField
          id="stable"
          label="Its own poles"
          hint={
            task === 'fixed' &&
            poles === 'usual' &&
            'Unstable only where that lowers γ by over 1 %.'
          }
          value={task === 'sweep' && poles === 'stable' ? 'usual' : poles}
          options={task === 'sweep' ? sweptPoles : fixedOrderPoles}
          onChange={(next) => onChange({ poles: next })}
        />
      )}
      {(isTuned(settings) || task === 'sweep') && (
        <NumberField
          label="Decay rate at least"
          unit="1/s"
          placeholder="None"
          hint="Every mode of the loop dies out as exp(−rate·t) or faster."
          value={settings.minDecayRate}
          rule={positive}
          onCommit={(minDecayRate) => onChange({ minDecayRate })}
          onClear={() => onChange({ minDecayRate: undefined })}
        />
      )}
    </Panel>
  );
}
