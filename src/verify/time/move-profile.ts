// The quickest move from rest to rest within limits on velocity, acceleration and jerk.
import { InputError } from '../../base/errors.ts';
import type { Move } from './settings.ts';

export interface MoveProfile {
  readonly duration: number;
  /** In size. A short move stays below its limits. */
  readonly peakVelocity: number;
  readonly peakAcceleration: number;
  /** At any time: it rests before 0 and after `duration`. */
  at(time: number): { position: number; velocity: number };
}

/**
 * Seven stretches of constant jerk, in closed form. Speeding up to v takes v/a + a/j where the
 * acceleration limit is reached, else 2·√(v/j), and with the braking covers v times that. The peak
 * velocity is the limit, or else the v at which this is the whole distance.
 */
export function moveProfile({ distance, velocity, acceleration, jerk }: Move): MoveProfile {
  const [length, sign] = [Math.abs(distance), Math.sign(distance)];
  const fullRamp = acceleration / jerk;
  const shortRamp = Math.cbrt(length / (2 * jerk));
  const reachable =
    shortRamp <= fullRamp
      ? jerk * shortRamp ** 2
      : (2 * length) / (fullRamp + Math.sqrt(fullRamp ** 2 + (4 * length) / acceleration));
  const peakVelocity = Math.min(velocity, reachable);
  const ramp = Math.min(fullRamp, Math.sqrt(peakVelocity / jerk));
  const peakAcceleration = jerk * ramp;
  const speeding = peakVelocity / peakAcceleration + ramp;
  const duration = speeding + length / peakVelocity;
  if (!Number.isFinite(duration) || duration <= 0)
    throw new InputError('The limits of the move are out of all proportion: check --move.');

  function firstHalf(t: number): [position: number, velocity: number] {
    if (t <= 0) return [0, 0];
    if (t <= ramp) return [(jerk * t ** 3) / 6, (jerk * t ** 2) / 2];
    if (t <= speeding - ramp) {
      const since = t - ramp / 2;
      return [peakAcceleration * (since ** 2 / 2 + ramp ** 2 / 24), peakAcceleration * since];
    }
    const left = Math.max(0, speeding - t);
    return [
      peakVelocity * (t - speeding / 2) + (jerk * left ** 3) / 6,
      peakVelocity - (jerk * left ** 2) / 2,
    ];
  }

  return {
    duration,
    peakVelocity,
    peakAcceleration,
    at(time) {
      const isLate = time > duration / 2;
      const [covered, speed] = firstHalf(isLate ? duration - time : time);
      return { position: sign * (isLate ? length - covered : covered), velocity: sign * speed };
    },
  };
}
