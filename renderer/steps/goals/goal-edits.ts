import { goalsPerAxis, type AxisGoals } from '../../../src/specify/goals.ts';
import type { Workspace } from '../../../src/project/workspace.ts';
import { formatHz, formatNumber, rounded } from '../../ui/format.ts';

export type Goals = NonNullable<Workspace['goals']>;

type NumericGoal = 'bandwidthHz' | 'integratorHz' | 'rollOffHz' | 'rollOffOrder' | 'scale';

/** Sets one goal of one axis. The integrator and the roll-off keep their ratio to the bandwidth. */
export function withGoal<Name extends NumericGoal>(
  goals: Goals,
  axes: number,
  axis: number,
  name: Name,
  value: AxisGoals[Name],
): Goals {
  const all = goalsPerAxis(goals, axes);
  const column = (key: NumericGoal, changed: number): number[] =>
    all.map((one, k) => (k === axis ? changed : one[key]));
  const following = (key: 'integratorHz' | 'rollOffHz'): Partial<Goals> =>
    name === 'bandwidthHz' && goals[key]
      ? { [key]: column(key, rounded((all[axis][key] * value) / all[axis].bandwidthHz, 4)) }
      : {};
  return {
    ...goals,
    ...following('integratorHz'),
    ...following('rollOffHz'),
    [name]: column(name, value),
  };
}

export function describeBandwidths({
  bandwidthHz,
}: {
  bandwidthHz: readonly number[] | 'max';
}): string {
  if (bandwidthHz === 'max') return 'Highest possible';
  return new Set(bandwidthHz).size === 1
    ? formatHz(bandwidthHz[0])
    : `${bandwidthHz.map((hz) => formatNumber(hz, 3)).join(', ')} Hz`;
}

/** An empty list is left out, so that the settings are the same as before it was filled. */
export const unlessEmpty = <Item>(items: Item[]): Item[] | undefined =>
  items.length > 0 ? items : undefined;
