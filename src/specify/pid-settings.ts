import { InputError } from '../base/errors.ts';
import { toHz, toRadPerSecond } from '../base/numbers.ts';
import { withScaledStates, type ContinuousSystem } from '../lti/state-space.ts';
import { withIntegrators } from './four-block.ts';
import type { LoopUnits } from './scaling.ts';
import { realizePids, type Pid } from './structures/pid.ts';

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

/** The reverse of `pidSettings`. Refuses settings that are no PID of this form. */
export function scaledPid(settings: PidSettings, units: LoopUnits, axis: number): Pid {
  const { kp, ki, kd, derivativeFilterHz } = settings;
  if (ki === 0 || kp * ki < 0 || kd * ki < 0) {
    throw new InputError(
      'A PID needs a non-zero ki, and kp and kd of the same sign as ki or zero.',
    );
  }
  const gain = units.controls[axis] * units.measurements[axis];
  const frequency = (hz: number): number => toRadPerSecond(hz) / units.radPerSecond;
  return {
    kp: kp / gain,
    ki: ki / (gain * units.radPerSecond),
    kd: (kd * units.radPerSecond) / gain,
    derivativeFilter: derivativeFilterHz === null ? null : frequency(derivativeFilterHz),
    lowPass: { frequency: frequency(settings.lowPassHz), damping: settings.lowPassDamping },
    notches: settings.notches.map((notch) => ({
      zero: { frequency: frequency(notch.zeroHz), damping: notch.zeroDamping },
      pole: { frequency: frequency(notch.poleHz), damping: notch.poleDamping },
    })),
  };
}

/** The controller that the settings describe, one per axis, for u = K·(r − y). */
export function pidController(axes: readonly PidSettings[]): ContinuousSystem {
  const ones = axes.map(() => 1);
  const units = { radPerSecond: 1, controls: ones, measurements: ones };
  return withScaledStates(
    withIntegrators(realizePids(axes.map((settings, axis) => scaledPid(settings, units, axis)))),
  );
}

/** A notch whose zeros and poles agree to this share does next to nothing. */
const CANCELLING = 0.01;

export const idleNotchRemarks = (axes: readonly PidSettings[]): string[] =>
  axes.flatMap(({ notches }, axis) =>
    notches.flatMap(({ zeroHz, zeroDamping, poleHz, poleDamping }, k) =>
      Math.abs(zeroHz / poleHz - 1) < CANCELLING * poleDamping &&
      Math.abs(zeroDamping / poleDamping - 1) < CANCELLING
        ? `The zeros and poles of notch ${k + 1}${axes.length > 1 ? ` of axis ${axis + 1}` : ''} cancel: it can be left out.`
        : [],
    ),
  );
