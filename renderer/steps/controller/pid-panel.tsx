import { Lock, LockOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { pidParameters } from '../../../src/specify/pid-parameters.ts';
import type { PidSettings } from '../../../src/specify/pid-settings.ts';
import { edit } from '../../state/act.ts';
import { useProject } from '../../state/app-state.ts';
import { IconButton } from '../../ui/button.tsx';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import { notNegative, positive, type Rule } from '../../ui/rules.ts';
import type { PidDraft } from './use-pid-draft.ts';

const labels: Record<string, string> = {
  kp: 'Proportional kp',
  ki: 'Integral ki',
  kd: 'Derivative kd',
  derivativeFilterHz: 'Derivative limit',
  lowPassHz: 'Low-pass filter',
  lowPassDamping: 'Filter damping',
  zeroHz: 'Zero',
  zeroDamping: 'Zero damping',
  poleHz: 'Pole',
  poleDamping: 'Pole damping',
};

function ruleFor(key: string, { ki }: PidSettings): Rule {
  if (key === 'ki')
    return (value) => (value * ki > 0 ? undefined : 'It must keep its sign, and not be 0.');
  if (key === 'kp' || key === 'kd')
    return (value) => (value * ki >= 0 ? undefined : 'It must have the sign of ki.');
  return key === 'zeroDamping' ? notNegative : positive;
}

const toggleLock = (name: string, isLocked: boolean): Promise<unknown> =>
  edit(`${isLocked ? 'Unlock' : 'Lock'} ${name}`, ({ workspace: { locked } }) => ({
    locked: [...locked.filter((other) => other !== name), ...(isLocked ? [] : [name])],
  }));

/** One panel for the PID itself, and one for each notch. */
export function PidPanels({ draft, axis }: { draft: PidDraft; axis: number }): ReactNode {
  const { locked } = useProject().workspace;
  const { pid } = draft;
  if (!pid) return null;
  const prefix = pid.length > 1 ? `axis${axis + 1}.` : '';
  const parameters = pidParameters(pid);

  const fields = (group: string): ReactNode =>
    parameters.map(({ name, value }) => {
      const key = name.slice(group.length);
      if (!name.startsWith(group) || !Object.hasOwn(labels, key)) return null;
      const isLocked = locked.includes(name);
      return (
        <NumberField
          key={name}
          label={labels[key]}
          unit={key.endsWith('Hz') ? 'Hz' : undefined}
          digits={5}
          value={value}
          rule={ruleFor(key, pid[axis])}
          onDraft={(typed) => draft.type(name, typed)}
          onCommit={(typed) => draft.commit(name, typed)}
          beside={
            <IconButton
              icon={isLocked ? Lock : LockOpen}
              label={`Lock ${name}`}
              title={isLocked ? 'Locked: tuning keeps this value' : 'Lock this value while tuning'}
              aria-pressed={isLocked}
              onClick={() => toggleLock(name, isLocked)}
            />
          }
        />
      );
    });

  return (
    <>
      <Panel title="PID" aside={<span className="hint">Type, or nudge with ↑ ↓</span>}>
        {fields(prefix)}
      </Panel>
      {pid[axis].notches.map((_, k) => (
        <Panel key={k} title={`Notch ${k + 1}`}>
          {fields(`${prefix}notch${k + 1}.`)}
        </Panel>
      ))}
    </>
  );
}
