// The certificate file: a claim, the whole problem that it is about, and the evidence. docs/certificates.md
// gives the meaning of each field.
import { z } from 'zod';
import { NAME } from '../../base/expression.ts';
import { limits } from '../../base/limits.ts';

export const CERTIFICATE_FORMAT = 'loopwright-certificate';
export const CERTIFICATE_VERSION = 1;

const rows = z.array(z.array(z.number()));
const count = z.int().min(0);
export const formulaSchema = z.union([z.string(), z.number()]);
export const formulaMatrixSchema = z.array(z.array(formulaSchema).min(1)).min(1);

export const parameterSchema = z.strictObject({
  name: z.string().regex(NAME, 'must be a name of letters, digits and "_", such as k1'),
  low: z.number(),
  high: z.number(),
});

const region = z.strictObject({
  parameters: z.array(parameterSchema).min(1).max(limits.parameters),
  /** A ball touches the ends of each range. */
  shape: z.enum(['box', 'ball']),
  /** Matrices that are positive semidefinite, and expressions that are zero. */
  nonNegative: z.array(formulaMatrixSchema).optional(),
  zero: z.array(formulaSchema).optional(),
});

/** From (w; u) to (z; y). */
const signals = { controls: count.min(1), measurements: count.min(1) };
const modelPlant = z.strictObject({
  ...{ A: rows, B: rows, C: rows, D: rows },
  Ts: z.number().positive().nullable(),
  ...signals,
});
const linesPlant = z.strictObject({
  lines: z.array(z.strictObject({ radPerSecond: z.number(), real: rows, imag: rows })),
  /** In radians: how far the return difference of a stable loop turns over the lines. */
  stableTurn: z.number().optional(),
  ...signals,
});

const loopProblem = z.strictObject({
  objective: z.enum(['hinf', 'h2']),
  plants: z.array(z.union([modelPlant, linesPlant])).min(1),
  /** K(s); or, for a controller with `states`, the matrix [D, C; B, A]. */
  controller: formulaMatrixSchema,
  states: count.max(limits.states),
  region,
});

/** In the parameters as they are scaled to [−1, 1]. */
const polynomial = z.array(z.strictObject({ powers: z.array(count.max(255)), value: rows })).min(1);

/** That a polynomial matrix is positive on the region. */
const positivity = z.strictObject({
  squares: z.array(z.strictObject({ weight: z.string(), factor: polynomial })),
  multipliers: z.array(polynomial),
});

const probe = z.strictObject({
  plant: count,
  point: z.tuple([z.number(), z.number()]),
  /** Real and imaginary parts in turn. */
  direction: z.array(z.number()),
});

const boxEvidence = z.strictObject({
  kind: z.literal('boxes'),
  probes: z.array(probe),
  /** The tree in preorder. */
  boxes: z.array(z.string()),
});

const dualEvidence = z.strictObject({
  kind: z.literal('dual'),
  plant: count,
  transposed: z.boolean(),
  ...{ left: rows, right: rows },
  Z: polynomial,
  /** For the H2 norm: the strength of the noise. */
  noise: polynomial.optional(),
  ...{ positive: positivity, dissipation: positivity, performance: positivity },
});

const common = {
  format: z.literal(CERTIFICATE_FORMAT),
  version: z.literal(CERTIFICATE_VERSION),
  method: z.string(),
  /** SHA-256 of the claim and the problem. */
  digest: z.string(),
};

export const certificateSchema = z.discriminatedUnion('claim', [
  z.strictObject({
    ...common,
    claim: z.literal('controller-bound'),
    lowerBound: z.number().nonnegative(),
    problem: loopProblem,
    evidence: z.discriminatedUnion('kind', [boxEvidence, dualEvidence]),
  }),
  z.strictObject({
    ...common,
    claim: z.literal('polynomial-bound'),
    lowerBound: z.number(),
    problem: z.strictObject({ minimize: formulaSchema, region }),
    evidence: positivity,
  }),
]);

export type Certificate = z.output<typeof certificateSchema>;
type Without<Each, Key extends string> = Each extends unknown ? Omit<Each, Key> : never;
/** A certificate before it is put into a file. */
export type Proof = Without<Certificate, 'format' | 'version' | 'digest'>;
export type ProofOf<Claim extends Proof['claim']> = Extract<Proof, { claim: Claim }>;
export type Parameter = z.output<typeof parameterSchema>;
export type Region = z.output<typeof region>;
export type LoopProblem = z.output<typeof loopProblem>;
export type ModelPlant = z.output<typeof modelPlant>;
export type LinesPlant = z.output<typeof linesPlant>;
export type PolynomialJson = z.output<typeof polynomial>;
export type Positivity = z.output<typeof positivity>;
export type Probe = z.output<typeof probe>;
export type BoxEvidence = z.output<typeof boxEvidence>;
export type DualEvidence = z.output<typeof dualEvidence>;
