import { toHz } from '../base/numbers.ts';
import type { LoopUnits } from './scaling.ts';
import type { Pid } from './structures/pid.ts';

export interface NotchSettings {
  readonly zeroHz: number;
  readonly zeroDamping: number;
  readonly poleHz: number;
  readonly poleDamping: number;
}

/**
 * One axis's controller as a drive takes it, in the user's units:
 * K(s) = (kp + ki/s + kd·s/(1 + s/ω_d)) · lowPass(s) · Π notch(s). The filters have unit gain at 0 Hz.
 */
export interface PidSettings {
  readonly kp: number;
  readonly ki: number;
  readonly kd: number;
  /** `null` where the low-pass alone filters the derivative. */
  readonly derivativeFilterHz: number | null;
  readonly lowPassHz: number;
  readonly lowPassDamping: number;
  readonly notches: readonly NotchSettings[];
}

export function pidSettings(pid: Pid, units: LoopUnits, axis: number): PidSettings {
  const gain = units.controls[axis] * units.measurements[axis];
  const hz = (frequency: number): number => toHz(frequency * units.radPerSecond);
  return {
    kp: gain * pid.kp,
    ki: gain * pid.ki * units.radPerSecond,
    kd: (gain * pid.kd) / units.radPerSecond,
    derivativeFilterHz: pid.derivativeFilter === null ? null : hz(pid.derivativeFilter),
    lowPassHz: hz(pid.lowPass.frequency),
    lowPassDamping: pid.lowPass.damping,
    notches: pid.notches.map(({ zero, pole }) => ({
      zeroHz: hz(zero.frequency),
      zeroDamping: zero.damping,
      poleHz: hz(pole.frequency),
      poleDamping: pole.damping,
    })),
  };
}
