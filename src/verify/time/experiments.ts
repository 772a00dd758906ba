// What is done to the loop: a step of the reference, a step of force, and a move with feedforward.
import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
import { isContinuous, type Model } from '../../lti/state-space.ts';
import { moveProfile } from './move-profile.ts';
import { rigidBodyOf } from './rigid-body.ts';
import type { Move, TimeSettings } from './settings.ts';
import type { Drive } from './stepping.ts';

/** The move that nobody chose takes this many periods of the crossover. */
const MOVE_PERIODS = 8;

export const experimentKinds = ['step', 'disturbance', 'move'] as const;
export type ExperimentKind = (typeof experimentKinds)[number];

export interface PlannedMove extends Move {
  readonly duration: number;
  readonly peakVelocity: number;
  readonly peakAcceleration: number;
  /** For each command, per acceleration of this axis; `null` without feedforward. */
  readonly mass: number[] | null;
  /** How long the reference waits for the feedforward, the hold's half sample included. */
  readonly delay: number;
}

export interface Experiment {
  readonly kind: ExperimentKind;
  /** The output that is stepped or moved, or the input that is disturbed, counted from 0. */
  readonly driven: number;
  /** The output whose settling is judged. */
  readonly judged: number;
  readonly size: number;
  /** If not, it has unit size, to which a limit or a band in the user's units means nothing. */
  readonly isSized: boolean;
  /** When the reference comes to rest. */
  readonly restsAt: number;
  readonly move?: PlannedMove;
  readonly drive: (sample: number) => Drive;
}

/** Of unit length, with eight equal stretches: two of them cruise. */
export function usualMove(crossoverHz: number): Move {
  const ramp = MOVE_PERIODS / crossoverHz / 8;
  const velocity = 1 / (5 * ramp);
  const acceleration = velocity / (2 * ramp);
  return { distance: 1, velocity, acceleration, jerk: acceleration / ramp };
}

const only = (count: number, place: number, value: number): number[] =>
  range(count).map((i) => (i === place ? value : 0));

/** A machine has one feedforward, so that of the `nominal` model serves every case. */
export function experimentsFor(
  nominal: Model,
  Ts: number,
  crossoverHz: number,
  settings: TimeSettings,
): Experiment[] {
  const { rows: outputs, columns: inputs } = nominal.system.D;
  const chosen = (count: number): number[] =>
    range(count).filter((place) => place + 1 === (settings.axis ?? place + 1));
  const still: Drive = {
    reference: only(outputs, 0, 0),
    feedforward: only(inputs, 0, 0),
    disturbance: only(inputs, 0, 0),
  };
  const rigid = rigidBodyOf(nominal.system, crossoverHz);
  // A sampled model has its hold inside, and a continuous one counts it in its delay.
  const beyondHold = isContinuous(nominal.system)
    ? Math.max(0, (nominal.delay ?? 0) - Ts / 2)
    : Ts * Math.round((nominal.delay ?? 0) / Ts);

  function stepOf(kind: 'step' | 'disturbance', driven: number): Experiment {
    const size = settings[kind] ?? 1;
    const drive =
      kind === 'step'
        ? { ...still, reference: only(outputs, driven, size) }
        : { ...still, disturbance: only(inputs, driven, size) };
    const [judged, isSized] = [Math.min(driven, outputs - 1), settings[kind] !== undefined];
    return { kind, driven, judged, size, isSized, restsAt: 0, drive: () => drive };
  }

  function massOf(axis: number): number[] | null {
    if (settings.mass === undefined) return rigid?.mass.T.toRows()[axis] ?? null;
    if (settings.mass === 0) return null;
    if (axis < inputs) return only(inputs, axis, settings.mass);
    throw new InputError(
      `Output ${axis + 1} has no command of its own for --mass to act on: choose another with --axis.`,
    );
  }

  function moveOf(axis: number): Experiment {
    const move = settings.move ?? usualMove(crossoverHz);
    const profile = moveProfile(move);
    const { duration, peakVelocity, peakAcceleration } = profile;
    const mass = massOf(axis);
    const wait = mass ? Math.max(0, beyondHold + (rigid?.lags[axis] ?? 0)) : 0;
    const delay = mass ? wait + Ts / 2 : 0;
    return {
      kind: 'move',
      driven: axis,
      judged: axis,
      size: move.distance,
      isSized: settings.move !== undefined,
      restsAt: wait + duration,
      move: { ...move, duration, peakVelocity, peakAcceleration, mass, delay },
      drive(k) {
        // The mean over the sample, so that a held force gives a mass exactly the planned velocity.
        const acceleration = (profile.at((k + 1) * Ts).velocity - profile.at(k * Ts).velocity) / Ts;
        return {
          reference: only(outputs, axis, profile.at(k * Ts - wait).position),
          feedforward: mass?.map((share) => share * acceleration) ?? still.feedforward,
          disturbance: still.disturbance,
        };
      },
    };
  }

  return [
    ...chosen(outputs).map((axis) => stepOf('step', axis)),
    ...chosen(inputs).map((input) => stepOf('disturbance', input)),
    ...chosen(outputs).map(moveOf),
  ];
}
