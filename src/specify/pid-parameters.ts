// A PID's parameters by name, for locking and setting them: kp, notch1.zeroHz, axis2.lowPassHz.
import { requireParameters } from './chain/settings.ts';
import type { PidSettings } from './pid-settings.ts';

export interface PidParameter {
  readonly name: string;
  readonly value: number;
}

/** Passes each parameter through `change`, in the order in which the tuner holds them. */
function mapPidParameters(
  axes: readonly PidSettings[],
  change: (parameter: PidParameter) => number,
): PidSettings[] {
  return axes.map((pid, axis) => {
    const next = (name: string, value: number): number =>
      change({ name: axes.length > 1 ? `axis${axis + 1}.${name}` : name, value });
    return {
      kp: next('kp', pid.kp),
      ki: next('ki', pid.ki),
      kd: next('kd', pid.kd),
      derivativeFilterHz:
        pid.derivativeFilterHz === null ? null : next('derivativeFilterHz', pid.derivativeFilterHz),
      lowPassHz: next('lowPassHz', pid.lowPassHz),
      lowPassDamping: next('lowPassDamping', pid.lowPassDamping),
      notches: pid.notches.map((notch, k) => ({
        zeroHz: next(`notch${k + 1}.zeroHz`, notch.zeroHz),
        zeroDamping: next(`notch${k + 1}.zeroDamping`, notch.zeroDamping),
        poleHz: next(`notch${k + 1}.poleHz`, notch.poleHz),
        poleDamping: next(`notch${k + 1}.poleDamping`, notch.poleDamping),
      })),
    };
  });
}

export function pidParameters(axes: readonly PidSettings[]): PidParameter[] {
  const all: PidParameter[] = [];
  mapPidParameters(axes, (parameter) => all.push(parameter));
  return all;
}

export function requirePidParameters(axes: readonly PidSettings[], names: Iterable<string>): void {
  requireParameters(pidParameters(axes), names, 'PID');
}

export function withPidParameters(
  axes: readonly PidSettings[],
  values: ReadonlyMap<string, number>,
): PidSettings[] {
  requirePidParameters(axes, values.keys());
  return mapPidParameters(axes, ({ name, value }) => values.get(name) ?? value);
}
