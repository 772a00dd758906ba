import type { ReactNode } from 'react';
import { pidParameters } from '../../../src/specify/pid-parameters.ts';
import type { PidSettings } from '../../../src/specify/pid-settings.ts';
import { notNegative, positive, type Rule } from '../../ui/rules.ts';
import { parameterLabels, ParameterPanel, type Parameter } from './parameter-panel.tsx';
import type { SettingsDraft } from './use-settings-draft.ts';

function ruleFor(key: string, { ki }: PidSettings): Rule {
  if (key === 'ki')
    return (value) => (value * ki > 0 ? undefined : 'It must keep its sign, and not be 0.');
  if (key === 'kp' || key === 'kd')
    return (value) => (value * ki >= 0 ? undefined : 'It must have the sign of ki.');
  return key === 'zeroDamping' ? notNegative : positive;
}

/** One panel for the PID itself, and one for each notch. */
export function PidPanels({ draft, axis }: { draft: SettingsDraft; axis: number }): ReactNode {
  const { pid } = draft;
  if (!pid) return null;
  const prefix = pid.length > 1 ? `axis${axis + 1}.` : '';
  const within = (group: string): Parameter[] =>
    pidParameters(pid).flatMap(({ name, value }) => {
      const key = name.slice(group.length);
      if (!name.startsWith(group) || !Object.hasOwn(parameterLabels, key)) return [];
      const unit = key.endsWith('Hz') ? 'Hz' : undefined;
      return { name, value, unit, label: parameterLabels[key], rule: ruleFor(key, pid[axis]) };
    });
  return (
    <>
      <ParameterPanel title="PID" parameters={within(prefix)} draft={draft} />
      {pid[axis].notches.map((_, k) => (
        <ParameterPanel
          key={k}
          title={`Notch ${k + 1}`}
          parameters={within(`${prefix}notch${k + 1}.`)}
          draft={draft}
        />
      ))}
    </>
  );
}
