import { InputError } from '../base/errors.ts';
import { counted, figure, range } from '../base/numbers.ts';

/** The engineer's few numbers for one axis (thesis 9.3.1). */
export interface AxisGoals {
  /** The crossover aimed at. */
  readonly bandwidthHz: number;
  /** Integral action reaches up to here. */
  readonly integratorHz: number;
  /** The controller rolls off from here. */
  readonly rollOffHz: number;
  readonly rollOffOrder: 1 | 2;
  /** The weight of this axis's error against the others': the thesis's d. */
  readonly scale: number;
}

/** Each goal as one value for all axes, or one per axis. Only the bandwidth has no default. */
export type Goals = { readonly [Name in keyof AxisGoals]?: readonly AxisGoals[Name][] } & {
  readonly bandwidthHz: readonly number[];
};

const DEFAULT_SPREAD = 5;

export function goalsPerAxis(goals: Goals, axes: number): AxisGoals[] {
  function forAxis<Value extends number>(
    values: readonly Value[] | undefined,
    name: string,
    axis: number,
  ): Value | undefined {
    if (!values) return undefined;
    if (values.length !== 1 && values.length !== axes) {
      throw new InputError(
        `The ${name} has ${counted(values.length, 'value')}, but the plant has ${counted(axes, 'axis', 'axes')}: give one value, or one per axis.`,
      );
    }
    const value = values[values.length === 1 ? 0 : axis];
    if (value > 0 && value < Infinity) return value;
    throw new InputError(`The ${name} must be a positive number, not ${value}.`);
  }
  return range(axes).map((axis) => {
    const bandwidthHz = forAxis(goals.bandwidthHz, 'bandwidth', axis);
    if (bandwidthHz === undefined) throw new InputError('The bandwidth is missing: give it in Hz.');
    const integratorHz =
      forAxis(goals.integratorHz, 'integrator frequency', axis) ?? bandwidthHz / DEFAULT_SPREAD;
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
    };
  });
}
