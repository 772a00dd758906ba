import { z } from 'zod';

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
