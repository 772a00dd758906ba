import { InputError } from '../base/errors.ts';
import { range } from '../base/numbers.ts';
import { counted, figure } from '../base/phrases.ts';
import { integratorCount, readWeight, weightTitle } from './own-weights.ts';
import { weightNames, type WeightSettings } from './weight-settings.ts';

/** The engineer's few numbers for one axis (thesis 9.3.1). */
export interface AxisNumbers {
  /** The crossover aimed at. */
  readonly bandwidthHz: number;
  /** Integral action reaches up to here; 0 for a controller without an integrator. */
  readonly integratorHz: number;
  /** The controller rolls off from here. */
  readonly rollOffHz: number;
  readonly rollOffOrder: 1 | 2;
  /** The weight of this axis's error against the others': the thesis's d. */
  readonly scale: number;
}

/** The numbers, with the settings that concern this axis. */
export type AxisGoals = AxisNumbers & WeightSettings;

/** Each number as one value for all axes, or one per axis. Only the bandwidth has no default. */
export type Goals = WeightSettings & {
  readonly [Name in keyof AxisNumbers]?: readonly AxisNumbers[Name][];
} & {
  readonly bandwidthHz: readonly number[];
};

export const DEFAULT_SPREAD = 5;

function settingsOfAxis(
  { problem, weights = [], peaks = [] }: WeightSettings,
  axis: number,
  axes: number,
): WeightSettings {
  const stray = [...weights, ...peaks].find((one) => (one.axis ?? 1) > axes);
  if (stray) {
    throw new InputError(
      `A ${'hz' in stray ? 'peak' : 'weight'} is for axis ${String(stray.axis)}, but the plant has ${counted(axes, 'axis', 'axes')}.`,
    );
  }
  const isHere = (one: { axis?: number }): boolean => (one.axis ?? axis + 1) === axis + 1;
  const [ownWeights, ownPeaks] = [weights.filter(isHere), peaks.filter(isHere)];
  const twice = weightNames.find(
    (name) => ownWeights.filter(({ on, multiply }) => on === name && !multiply).length > 1,
  );
  if (twice) {
    throw new InputError(
      `${weightTitle(twice)} is replaced twice for axis ${axis + 1}: keep one, or let the other multiply it.`,
    );
  }
  return {
    ...(problem && { problem }),
    ...(ownWeights.length > 0 && { weights: ownWeights }),
    ...(ownPeaks.length > 0 && { peaks: ownPeaks }),
  };
}

/** Unless told otherwise, the controller has an integrator where the error weight has one. */
function integratorOf(
  { weights = [] }: WeightSettings,
  bandwidthHz: number,
  givenHz?: number,
): number {
  const own = weights.filter(({ on }) => on === 's');
  const byRecipe = givenHz !== 0 && own.every(({ multiply }) => multiply);
  const count =
    Number(byRecipe) + integratorCount(own.map((weight) => readWeight(weight, bandwidthHz)));
  if (count > 1) {
    throw new InputError(
      `${weightTitle('s')} has ${count} integrators${byRecipe ? ", the recipe's among them" : ''}, and the controller shares only one: move the others to a low frequency.`,
    );
  }
  if (count === 1 && givenHz === 0) {
    throw new InputError(
      `${weightTitle('s')} has an integrator, so the controller needs one too: leave out --integrator 0, or move that pole to a low frequency.`,
    );
  }
  if (byRecipe ? count < 1 : count < 0 && givenHz) {
    throw new InputError(
      `${weightTitle('s')} has a zero at 0 Hz, which cancels the integral action: give --integrator 0, or move that zero.`,
    );
  }
  return givenHz ?? (count === 1 ? bandwidthHz / DEFAULT_SPREAD : 0);
}

export function goalsPerAxis(goals: Goals, axes: number): AxisGoals[] {
  function forAxis<Value extends number>(
    values: readonly Value[] | undefined,
    name: string,
    axis: number,
    mayBeZero = false,
  ): Value | undefined {
    if (!values) return undefined;
    if (values.length !== 1 && values.length !== axes) {
      throw new InputError(
        `The ${name} has ${counted(values.length, 'value')}, but the plant has ${counted(axes, 'axis', 'axes')}: give one value, or one per axis.`,
      );
    }
    const value = values[values.length === 1 ? 0 : axis];
    if ((value > 0 && value < Infinity) || (mayBeZero && value === 0)) return value;
    throw new InputError(`The ${name} must be a positive number, not ${value}.`);
  }
  const all = range(axes).map((axis) => {
    const bandwidthHz = forAxis(goals.bandwidthHz, 'bandwidth', axis);
    if (bandwidthHz === undefined) throw new InputError('The bandwidth is missing: give it in Hz.');
    const settings = settingsOfAxis(goals, axis, axes);
    const givenHz = forAxis(goals.integratorHz, 'integrator frequency', axis, true);
    const integratorHz = integratorOf(settings, bandwidthHz, givenHz);
    const rollOffHz =
      forAxis(goals.rollOffHz, 'roll-off frequency', axis) ?? bandwidthHz * DEFAULT_SPREAD;
    if (integratorHz >= rollOffHz) {
      throw new InputError(
        `The integrator frequency (${figure(integratorHz)} Hz) must lie below the roll-off (${figure(rollOffHz)} Hz). A fifth of the bandwidth and five times it are usual.`,
      );
    }
    return {
      bandwidthHz,
      integratorHz,
      rollOffHz,
      rollOffOrder: forAxis(goals.rollOffOrder, 'roll-off order', axis) ?? 1,
      scale: forAxis(goals.scale, 'scale', axis) ?? 1,
      ...settings,
    };
  });
  const without = all.findIndex(({ integratorHz }) => integratorHz === 0);
  if (without < 0 || all.every(({ integratorHz }) => integratorHz === 0)) return all;
  throw new InputError(
    `Axis ${without + 1} has no integral action, but another has: give every axis an integrator frequency (--integrator), or 0 for all.`,
  );
}
