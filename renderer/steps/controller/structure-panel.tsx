import type { ReactNode } from 'react';
import { limits } from '../../../src/base/limits.ts';
import type { Workspace } from '../../../src/project/workspace.ts';
import { editAndSolve } from '../../state/solving.ts';
import { Segmented } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { wholeNumber } from '../../ui/rules.ts';

type Structure = Workspace['structure'];

const STATES_PER_AXIS = 4;

const choose = (structure: Structure): Promise<unknown> =>
  editAndSolve('Change the structure', () => ({ structure }), 'global');

export function StructurePanel({
  structure,
  axes,
}: {
  structure: Structure;
  axes: number;
}): ReactNode {
  const usual: Partial<Record<Structure['kind'], Structure>> = {
    pid: { kind: 'pid', notches: 1 },
    'fixed-order': {
      kind: 'fixed-order',
      order: Math.min(STATES_PER_AXIS * axes, limits.controllerOrder),
    },
    'full-order': { kind: 'full-order' },
  };
  return (
    <Panel title="Structure">
      <Segmented<Structure['kind']>
        label="Structure"
        value={structure.kind}
        options={[
          ['pid', 'PID'],
          ['fixed-order', 'Fixed order'],
          ['full-order', 'Full order'],
        ]}
        onChange={(kind) => usual[kind] && choose(usual[kind])}
      />
      {structure.kind === 'pid' && (
        <NumberField
          label={axes > 1 ? 'Notches per axis' : 'Notches'}
          step={1}
          value={structure.notches}
          rule={wholeNumber(0, limits.notches)}
          onCommit={(notches) => choose({ kind: 'pid', notches })}
        />
      )}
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
