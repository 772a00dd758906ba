// What the user may say of a simulation, in the plant's own units and seconds.
import { z } from 'zod';

const positive = z.number().positive();
const notZero = z.number().refine((value) => value !== 0, 'must not be zero');

export const timeSettingsSchema = z.strictObject({
  /** The one axis to drive, counted from 1. Each in turn if absent. */
  axis: z.int().min(1).optional(),
  step: notZero.optional(),
  disturbance: notZero.optional(),
  move: z
    .strictObject({ distance: notZero, velocity: positive, acceleration: positive, jerk: positive })
    .optional(),
  /** Command per acceleration. 0 is no feedforward; the first case's rigid body if absent. */
  mass: z.number().optional(),
  /** One pair for all commands, or one for each. */
  commandLimits: z
    .array(
      z
        .tuple([z.number(), z.number()])
        .refine(([low, high]) => low < 0 && high > 0, 'must lie below and above zero'),
    )
    .min(1)
    .optional(),
  /** The error that counts as settled. */
  band: positive.optional(),
  /** Of a step, and of what follows a move. */
  duration: positive.optional(),
});

export type TimeSettings = z.output<typeof timeSettingsSchema>;
export type Move = NonNullable<TimeSettings['move']>;
export type CommandLimits = readonly (readonly [low: number, high: number])[];
