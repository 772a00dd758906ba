import type { ReactNode } from 'react';
import { limits } from '../../../src/base/limits.ts';
import type { SampleTime } from '../../../src/lti/state-space.ts';
import type { ChainSize } from '../../../src/specify/chain/expand.ts';
import type { ObjectiveName } from '../../../src/synthesize/objectives.ts';
import {
  describeMethod,
  isFixedOrderMethod,
} from '../../../src/synthesize/methods/descriptions.ts';
import { synthesisMethods } from '../../../src/synthesize/synthesize.ts';
import { MethodField } from '../../studies/method-field.tsx';
import { OrderRange } from '../../studies/order-range.tsx';
import { Segmented, SelectField, type Options } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { positive, wholeNumber } from '../../ui/rules.ts';
import { ChainEditor } from '../controller/chain-editor.tsx';
import { CompareFields } from './compare-fields.tsx';
import { isTuned, type Settings } from './settings.ts';

const tasks: Options<Settings['task']> = [
  ['full', 'Full order'],
  ['fixed', 'Fixed order'],
  ['chain', 'Chain'],
  ['sweep', 'Sweep'],
  ['compare', 'Compare'],
];

const fullOrderMethods: Options<Settings['fullMethod']> = [
  [undefined, 'Riccati equations'],
  ...synthesisMethods
    .filter((name) => !isFixedOrderMethod(name))
    .map((name) => [name, describeMethod(name).title] as const),
];

const forms: Options<Settings['form']> = [
  [undefined, 'Full'],
  ['diagonal', 'Diagonal'],
  ['pid', 'PID in each loop'],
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
      <div className="structure-kinds synthesis-tasks">
        <Segmented
          id="structure"
          label="Kind of order"
          value={task}
          options={tasks.filter(([one]) => !hasSeveralPlants || one === 'fixed' || one === 'chain')}
          onChange={(next) => onChange({ task: next })}
        />
      </div>
      {hasSeveralPlants && (
        <p className="hint">Full order, a sweep and a comparison are for a single case.</p>
      )}
      {task === 'chain' && (
        <ChainEditor
          {...{ structure, size }}
          onEdit={(_label, change) => onChange({ structure: change(structure) })}
        />
      )}
      {(task === 'fixed' || task === 'compare') && (
        <NumberField
          label="Order"
          step={1}
          value={settings.order}
          rule={wholeNumber(0, limits.controllerOrder)}
          onCommit={(order) => onChange({ order })}
        />
      )}
      {task === 'sweep' && (
        <OrderRange value={settings.orders} onChange={(orders) => onChange({ orders })} />
      )}
      {task !== 'compare' && (
        <SelectField<ObjectiveName>
          label="Objective"
          value={settings.objective}
          options={[
            ['hinf', 'H∞ norm'],
            ['h2', 'H2 norm'],
          ]}
          onChange={(objective) => onChange({ objective })}
        />
      )}
      {task === 'fixed' && !hasSeveralPlants && (
        <MethodField value={settings.method} onChange={(method) => onChange({ method })} />
      )}
      {task === 'fixed' && settings.method === 'interior-point' && (
        <SelectField
          id="form"
          label="Form"
          hint={settings.form === 'pid' && 'Two states in each loop.'}
          value={settings.form === 'full' ? undefined : settings.form}
          options={size.controls === size.measurements ? forms : forms.slice(0, 1)}
          onChange={(form) =>
            onChange({ form, ...(form === 'pid' && { order: 2 * size.controls }) })
          }
        />
      )}
      {task === 'full' && (
        <SelectField
          id="method"
          label="Method"
          value={settings.fullMethod}
          options={fullOrderMethods}
          onChange={(fullMethod) => onChange({ fullMethod })}
        />
      )}
      {task === 'compare' && <CompareFields {...{ settings, onChange }} />}
      {(task === 'fixed' || task === 'sweep' || task === 'compare') && (
        <SelectField
          id="stable"
          label="Its own poles"
          hint={
            task === 'fixed' &&
            settings.method === 'tune' &&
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
