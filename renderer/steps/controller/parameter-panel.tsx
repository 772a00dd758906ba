import { Lock, LockOpen } from 'lucide-react';
import { Fragment, useState, type ReactNode } from 'react';
import { edit } from '../../state/act.ts';
import { useProject } from '../../state/app-state.ts';
import { editAndSolve } from '../../state/solving.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { formatNumber } from '../../ui/format.ts';
import { Panel } from '../../ui/layout.tsx';
import { NumberField } from '../../ui/number-field.tsx';
import type { Rule } from '../../ui/rules.ts';
import type { SettingsDraft } from './use-settings-draft.ts';

export interface Parameter {
  readonly name: string;
  readonly label: string;
  readonly value: number | undefined;
  readonly unit?: string;
  readonly rule?: Rule;
}

type Bounds = [low: number | null, high: number | null];

export const parameterLabels: Record<string, string> = {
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
  gain: 'Gain',
  hz: 'Corner',
  damping: 'Damping',
};

const FREE: Bounds = [null, null];

const toggleLock = (name: string, isLocked: boolean): Promise<unknown> =>
  edit(`${isLocked ? 'Unlock' : 'Lock'} ${name}`, ({ workspace: { locked } }) => ({
    locked: [...locked.filter((other) => other !== name), ...(isLocked ? [] : [name])],
  }));

const setBound = (name: string, end: number, value: number | null): Promise<unknown> =>
  editAndSolve(
    `Bound ${name}`,
    ({ workspace }) => {
      const { [name]: old = FREE, ...others } = workspace.bounds;
      const own: Bounds = end === 0 ? [value, old[1]] : [old[0], value];
      return { bounds: own.every((bound) => bound === null) ? others : { ...others, [name]: own } };
    },
    'local',
  );

const isOutside = (value: number, [low, high]: Bounds): boolean =>
  value < (low ?? -Infinity) || value > (high ?? Infinity);

function describeBounds([low, high]: Bounds): string | undefined {
  if (low === null) return high === null ? undefined : `At most ${formatNumber(high)}`;
  return high === null
    ? `At least ${formatNumber(low)}`
    : `From ${formatNumber(low)} to ${formatNumber(high)}`;
}

function BoundFields(props: Parameter & { bounds: Bounds; isLocked: boolean }): ReactNode {
  const { name, value, unit, rule, bounds, isLocked } = props;
  const ruleAt = (end: number) => (bound: number) => {
    const [low, high] = bounds.with(end, bound);
    if (low !== null && high !== null && low >= high)
      return 'The lowest must lie below the highest.';
    return isLocked && value !== undefined && isOutside(value, [low, high])
      ? 'The locked value would lie outside: unlock it first.'
      : rule?.(bound);
  };
  return (
    <div className="parameter-bounds" role="group" aria-label={`Bounds of ${name}`}>
      {['Lowest', 'Highest'].map((label, end) => (
        <NumberField
          key={label}
          {...{ label, unit }}
          placeholder="Usual"
          value={bounds[end] ?? undefined}
          rule={ruleAt(end)}
          onCommit={(bound) => setBound(name, end, bound)}
          onClear={() => setBound(name, end, null)}
        />
      ))}
    </div>
  );
}

interface ParameterPanelProps {
  readonly title: string;
  readonly parameters: readonly Parameter[];
  readonly draft: SettingsDraft;
}

/** Tuned values, each of which can be typed in, locked and bounded. */
export function ParameterPanel({ title, parameters, draft }: ParameterPanelProps): ReactNode {
  const { workspace } = useProject();
  const [showsBounds, setShowsBounds] = useState(false);
  const toggle = (
    <Button
      variant="quiet"
      aria-label={`Bounds of ${title}`}
      aria-expanded={showsBounds}
      onClick={() => setShowsBounds(!showsBounds)}
    >
      Bounds
    </Button>
  );
  return (
    <Panel title={title} aside={toggle}>
      {parameters.map((parameter) => {
        const { name, label, value, unit, rule } = parameter;
        const isLocked = workspace.locked.includes(name);
        const { [name]: bounds = FREE } = workspace.bounds;
        const range = describeBounds(bounds);
        return (
          <Fragment key={name}>
            <NumberField
              {...{ label, value, unit }}
              digits={5}
              hint={showsBounds ? undefined : range}
              rule={(typed) =>
                isOutside(typed, bounds) ? `${range ?? ''}, or change its bounds.` : rule?.(typed)
              }
              onDraft={(typed) => draft.type(name, typed)}
              onCommit={(typed) => draft.commit(name, typed)}
              beside={
                <IconButton
                  icon={isLocked ? Lock : LockOpen}
                  label={`Lock ${name}`}
                  title={
                    isLocked ? 'Locked: tuning keeps this value' : 'Lock this value while tuning'
                  }
                  aria-pressed={isLocked}
                  onClick={() => toggleLock(name, isLocked)}
                />
              }
            />
            {showsBounds && <BoundFields {...parameter} {...{ bounds, isLocked }} />}
          </Fragment>
        );
      })}
    </Panel>
  );
}
