import type { ReactNode } from 'react';
import { limits } from '../../../src/base/limits.ts';
import type { Problem } from '../../loop/gates.tsx';
import { MethodField } from '../../studies/method-field.tsx';
import { Segmented } from '../../ui/choice.tsx';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { wholeNumber } from '../../ui/rules.ts';
import { ChainEditor } from './chain-editor.tsx';
import { ActuatorMatrixField } from './matrix-fields.tsx';
import { amend, choose, editChain, type Structure } from './structure-edits.ts';
import { controllerSize } from './use-settings-draft.ts';

const STATES_PER_AXIS = 4;

export function StructurePanel({ problem }: { problem: Problem }): ReactNode {
  const { structure } = problem.inputs;
  const axes = problem.goals.length;
  const integrators = problem.goals.filter(({ integratorHz }) => integratorHz > 0).length;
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
          id="structure"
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
      {structure.kind === 'pid' && (structure.actuatorMatrix ?? axes > 1) && (
        <ActuatorMatrixField
          value={structure.actuatorMatrix}
          size={axes}
          isSquare
          onChange={(actuatorMatrix) => amend({ actuatorMatrix })}
        />
      )}
      {structure.kind === 'chain' && (
        <ChainEditor
          structure={structure}
          size={controllerSize(problem)}
          onEdit={editChain}
          hasSquareMatrices
        />
      )}
      {structure.kind === 'fixed-order' && (
        <NumberField
          label="Order"
          hint={`Any filter with this many states${integrators > 0 ? ', one integrator per axis among them' : ''}.`}
          step={1}
          value={structure.order}
          rule={wholeNumber(integrators, limits.controllerOrder)}
          onCommit={(order) => choose({ ...structure, order })}
        />
      )}
      {structure.kind === 'fixed-order' && (
        <MethodField
          value={structure.method ?? 'tune'}
          onChange={(method) =>
            choose({
              kind: 'fixed-order',
              order: structure.order,
              ...(method !== 'tune' && { method }),
            })
          }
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
