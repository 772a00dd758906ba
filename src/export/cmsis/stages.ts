// A controller as the library's single-precision biquads.
import { largest, range, sum } from '../../base/numbers.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { isSiso, type DiscreteSystem } from '../../lti/state-space.ts';
import { withGainInside } from '../biquads.ts';
import { LostInRounding } from '../lost-in-rounding.ts';
import { realize, type Realization } from '../realization.ts';
import { systemOfSections, withRoundedCoefficients } from '../rounded.ts';
import { responseGap } from '../section-check.ts';
import { isStableSection } from '../section-gain.ts';
import type { Section } from '../sections.ts';
import { toFloat } from '../single-precision.ts';
import type { ExportJob } from '../target.ts';

export interface Stages extends Realization {
  /** Whether this is a lone biquad with the integrator inside it. */
  readonly isIntegrating: boolean;
}

export const ARITHMETIC = 'single-precision biquads';
/** A lone biquad is kept where rounding changes its response by no more than this share. */
const LONE_LOSS = 1e-3;
/** Of the largest coefficient: what is left of a zero one. */
const RESIDUE = 1e-13;
/** For a multiple p of this within ±1, both p and 1 + p are floats. */
const FLOAT_STEP = 2 ** -23;

/** The transfer function of one channel with one or two states. */
function biquadOf({ A, B, C, D }: DiscreteSystem): Section {
  const a1 = -sum(range(A.rows).map((k) => A.get(k, k)));
  const a2 = A.rows === 2 ? A.get(0, 0) * A.get(1, 1) - A.get(0, 1) * A.get(1, 0) : 0;
  const [d, first, second] = [D, C.times(B), C.times(A.shifted(a1), B)].map((M) => M.get(0, 0));
  const numerator = [d, d * a1 + first, d * a2 + second];
  const least = RESIDUE * largest(numerator.map(Math.abs));
  const [b0, b1, b2] = numerator.map((b) => (Math.abs(b) < least ? 0 : b));
  return { origin: 0, b0, b1, b2, a1, a2 };
}

/** An integrator inside a biquad cannot be held at a limit, so with limits it stays outside. */
function loneBiquad({ discrete, limits }: ExportJob, exact: Realization): Stages | undefined {
  const [order, { A }] = [discrete.A.rows, exact.shared];
  const isIntegrating = A.rows > 0;
  if (!isSiso(discrete) || order < 1 || order > 2) return undefined;
  if (isIntegrating && (limits !== null || A.rows > 1 || A.maxAbs() > 0)) return undefined;
  const biquad = biquadOf(discrete);
  const pole = FLOAT_STEP * Math.round(biquad.a2 / FLOAT_STEP);
  const section = isIntegrating ? { ...biquad, a1: -1 - pole, a2: pole } : biquad;
  return {
    ...{ ...exact, isIntegrating },
    cascades: [{ input: 0, output: 0, gain: 1, sections: [section] }],
    shared: { A: Matrix.zeros(0), B: Matrix.zeros(0, 1), C: Matrix.zeros(1, 0) },
    restart: Matrix.zeros(0, 1),
  };
}

function isStable({ cascades, isIntegrating }: Stages): boolean {
  const sections = cascades.flatMap((cascade) => cascade.sections);
  return isIntegrating ? Math.abs(sections[0].a2) < 1 : sections.every(isStableSection);
}

const isFaithful = (stages: Stages, { discrete }: ExportJob): boolean =>
  isStable(stages) && responseGap(systemOfSections(stages), discrete).share <= LONE_LOSS;

/** Rounded to floats. Throws `LostInRounding` where that makes a stage unstable. */
export function stagesOf(job: ExportJob): Stages {
  const exact = realize(job.discrete);
  const lone = loneBiquad(job, exact);
  const roundedLone = lone && withRoundedCoefficients(lone, toFloat);
  if (roundedLone && isFaithful(roundedLone, job)) return roundedLone;
  const cascades = exact.cascades.map((path) =>
    path.sections.length > 0 ? withGainInside(path) : path,
  );
  const stages = withRoundedCoefficients({ ...exact, cascades, isIntegrating: false }, toFloat);
  if (isStable(stages)) return stages;
  throw new LostInRounding(ARITHMETIC, 'a stable pole turns unstable');
}
