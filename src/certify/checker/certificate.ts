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

/** D + C·Δ·(I − A·Δ)⁻¹·B, where Δ is diagonal and holds the scaled parameters that `channels` numbers. */
const linearFraction = z.strictObject({
  channels: z.array(count),
  A: rows,
  B: rows,
  C: rows,
  D: rows,
});
/** A matrix that depends on the parameters, entry by entry or as a linear fractional form. */
const uncertainMatrix = z.union([formulaMatrixSchema, linearFraction]);

/** That a denominator keeps its sign. */
const signed = z.strictObject({ sign: z.literal([1, -1]), positive: positivity });
/** The full-block S-procedure: the multiplier is positive along Δ, and what it leaves of a constant matrix is too. */
const multiplied = z.strictObject({ multiplier: rows, alongDelta: positivity, rest: positivity });
const scales = z.array(z.number().positive());

const systemProblem = z.strictObject({
  /** [A, B; C, D]. */
  system: uncertainMatrix,
  states: count.min(1).max(limits.states),
  Ts: z.number().positive().nullable(),
  region,
  /** How fast each parameter may change, per second; `null` for any rate. */
  rates: z.array(z.number().nonnegative().nullable()),
});

const units = { timeUnit: z.number().positive(), gainUnit: z.number().positive() };
const lyapunovEvidence = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('direct'),
    ...{ ...units, scales, denominator: signed },
    ...{ lyapunov: polynomial, positive: positivity, decreasing: positivity },
  }),
  z.strictObject({
    kind: z.literal('s-procedure'),
    ...{ ...units, lyapunov: rows, positive: multiplied, decreasing: multiplied },
  }),
]);

const robustSdpProblem = z.strictObject({
  unknowns: z.array(parameterSchema.shape.name),
  minimize: formulaSchema,
  /** A form stacks U₀, U₁, …, and stands for the symmetric part of U₀ + Σ unknownₖ·Uₖ. */
  positive: z.array(uncertainMatrix).min(1),
  region,
});

const robustSdpEvidence = z.strictObject({
  values: z.array(z.number()),
  constraints: z.array(
    z.union([z.strictObject({ scales, denominator: signed, positive: positivity }), multiplied]),
  ),
});

const costProblem = z.strictObject({
  ...{ A: formulaMatrixSchema, B: formulaMatrixSchema, C: formulaMatrixSchema },
  ...{ Q: formulaMatrixSchema, R: formulaMatrixSchema },
  /** For u = K·y. */
  K: polynomial,
  /** The cost from x is below xᵀ·P·x. */
  P: polynomial,
  region,
});

const costEvidence = z.strictObject({
  ...{ scales, denominator: signed },
  ...{ positive: positivity, decreasing: positivity, aboveCost: positivity },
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
  z.strictObject({
    ...common,
    claim: z.literal('robust-stability'),
    /** On the gain from the inputs to the outputs; `null` claims stability alone. */
    upperBound: z.number().positive().nullable(),
    problem: systemProblem,
    evidence: lyapunovEvidence,
  }),
  z.strictObject({
    ...common,
    claim: z.literal('robust-feasibility'),
    upperBound: z.number(),
    problem: robustSdpProblem,
    evidence: robustSdpEvidence,
  }),
  z.strictObject({
    ...common,
    claim: z.literal('robust-cost'),
    problem: costProblem,
    evidence: costEvidence,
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
export type LinearFractionJson = z.output<typeof linearFraction>;
export type Signed = z.output<typeof signed>;
export type Multiplied = z.output<typeof multiplied>;
export type SystemProblem = z.output<typeof systemProblem>;
export type LyapunovEvidence = z.output<typeof lyapunovEvidence>;
