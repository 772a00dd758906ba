import type { ReactNode } from 'react';
import { limits } from '../../../src/base/limits.ts';
import { Segmented, SelectField } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { wholeNumber } from '../../ui/rules.ts';
import { ChainEditor } from './chain-editor.tsx';
import { amend, choose, type Structure } from './structure-edits.ts';

const STATES_PER_AXIS = 4;

function DecouplingField({
  structure,
}: {
  structure: Extract<Structure, { kind: 'pid' | 'chain' }>;
}): ReactNode {
  const { actuatorMatrix: matrix } = structure;
  return (
    <SelectField
      label="Decoupling"
      hint={matrix && 'A constant matrix between the loops and the actuators.'}
      value={matrix ? (matrix.tuned ? 'tuned' : 'plant') : 'none'}
      options={[
        ['none', 'None'],
        ['plant', 'From the model'],
        ['tuned', 'Tuned'],
      ]}
      onChange={(way) =>
        amend({
          actuatorMatrix: way === 'none' ? undefined : { values: 'plant', tuned: way === 'tuned' },
        })
      }
    />
  );
}

export function StructurePanel({
  structure,
  axes,
}: {
  structure: Structure;
  axes: number;
}): ReactNode {
  const usual: Record<Structure['kind'], Structure> = {
    pid: { kind: 'pid', notches: 1 },
    chain: { kind: 'chain', diagonal: [{ type: 'pid' }, { type: 'low-pass' }, { type: 'notch' }] },
    'fixed-order': {
      kind: 'fixed-order',
      order: Math.min(STATES_PER_AXIS * axes, limits.controllerOrder),
    },
    'full-order': { kind: 'full-order' },
  };
  return (
    <Panel title="Structure">
      <div className="structure-kinds">
        <Segmented<Structure['kind']>
          label="Structure"
          value={structure.kind}
          options={[
            ['pid', 'PID'],
            ['chain', 'Chain'],
            ['fixed-order', 'Fixed order'],
            ['full-order', 'Full order'],
          ]}
          onChange={(kind) => choose(usual[kind])}
        />
      </div>
      {structure.kind === 'pid' && (
        <NumberField
          label={axes > 1 ? 'Notches per axis' : 'Notches'}
          step={1}
          value={structure.notches}
          rule={wholeNumber(0, limits.notches)}
          onCommit={(notches) => amend({ notches })}
        />
      )}
      {structure.kind === 'chain' && <ChainEditor {...{ structure, axes }} />}
      {(structure.kind === 'pid' || structure.kind === 'chain') &&
        (axes > 1 || structure.actuatorMatrix) && <DecouplingField structure={structure} />}
      {structure.kind === 'fixed-order' && (
        <NumberField
          label="Order"
          hint="Any filter with this many states, one integrator per axis among them."
          step={1}
          value={structure.order}
          rule={wholeNumber(axes, limits.controllerOrder)}
          onCommit={(order) => choose({ kind: 'fixed-order', order })}
        />
      )}
      {structure.kind === 'full-order' && (
        <p className="hint">
          The best possible controller, as large as the model. It is a yardstick more than a design
          for a machine, since it can itself be unstable.
        </p>
      )}
    </Panel>
  );
}
