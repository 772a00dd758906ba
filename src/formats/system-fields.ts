import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import type { StateSpace } from '../lti/state-space.ts';

const remark = z.unknown().optional();

/** The fields that models and plants share. The remarks are for people and change nothing. */
export const systemFields = {
  Ts: z
    .number()
    .nonnegative('must be the sample time in seconds, or 0 for continuous time')
    .nullish()
    .transform((seconds) => (seconds ? seconds : null)),
  name: remark,
  title: remark,
  description: remark,
  comment: remark,
  comments: remark,
  note: remark,
  notes: remark,
  remarks: remark,
  source: remark,
  author: remark,
  date: remark,
  $schema: remark,
};

/** Adds the file's name to a realization's complaint, and refuses one that overflows. */
export function realized(name: string, realize: () => StateSpace): StateSpace {
  let system: StateSpace;
  try {
    system = realize();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
  if ([system.A, system.B, system.C, system.D].every((matrix) => matrix.isFinite())) return system;
  throw new InputError(
    `${name}: the model's numbers overflow double precision: check their exponents, or give A, B, C and D.`,
  );
}
