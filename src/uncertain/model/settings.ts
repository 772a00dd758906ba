// The set that uncertain parameters lie in, and matrices that depend on them, as a design file states them.
import { z } from 'zod';
import { limits } from '../../base/limits.ts';
import { formulaMatrixSchema, parameterSchema } from '../../certify/checker/certificate.ts';
import { constraintSchema } from '../../certify/polynomial-problem.ts';

export const uncertaintySetSchema = z.strictObject({
  parameters: z.array(parameterSchema).min(1).max(limits.parameters),
  /** A ball touches the ends of each range. */
  shape: z.enum(['box', 'ball']).optional(),
  /** The set is cut down to their convex hull. */
  vertices: z.array(z.array(z.number())).optional(),
  constraints: z.array(constraintSchema).optional(),
});
export type UncertaintySet = z.output<typeof uncertaintySetSchema>;

/** Without a rate, a parameter is constant. */
export const movingParameterSchema = parameterSchema.extend({
  rate: z.union([z.number().nonnegative(), z.literal('any')]).optional(),
});

export const typedSystemSchema = z.strictObject({
  A: formulaMatrixSchema,
  B: formulaMatrixSchema.optional(),
  C: formulaMatrixSchema.optional(),
  D: formulaMatrixSchema.optional(),
  Ts: z.number().positive().nullish(),
  delay: z.number().nonnegative().optional(),
});
export type TypedSystem = z.output<typeof typedSystemSchema>;

const percent = z.number().positive().lt(100);

/** What may differ from a model, in percent either way. */
export const variationSchema = z.strictObject({
  mass: percent.optional(),
  gain: percent.optional(),
  modes: z
    .array(z.strictObject({ hz: z.number().positive(), percent }))
    .max(limits.parameters)
    .optional(),
});
export type Variation = z.output<typeof variationSchema>;

export const robustMethods = ['direct', 's-procedure'] as const;
export type RobustMethod = (typeof robustMethods)[number];
