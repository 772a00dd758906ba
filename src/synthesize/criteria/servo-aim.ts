// From the user's hard limits and measured responses to the criteria of a scaled servo problem.
import { range } from '../../base/numbers.ts';
import { complex, scale, add, type Complex } from '../../linalg/complex.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { staticGain } from '../../lti/state-space.ts';
import { fourBlockPlant, type FourBlockProblem } from '../../specify/four-block.ts';
import type { HardLimit } from '../../specify/hard-limits.ts';
import type { Aim } from '../tuner/aim.ts';
import { feedbackPath } from './decay.ts';
import type { Criterion } from './index.ts';
import type { LinesCriterion } from './lines.ts';
import type { DiskProbe } from './probes.ts';
import type { Sampling } from './running-controller.ts';
import { roughEntry, type TabulatedPlant } from './tabulated.ts';

/** What steers a search beside the models and the weights. */
export interface Steering {
  /** The cases as measured, where γ is to be theirs. */
  readonly measured?: readonly TabulatedPlant[];
  readonly limited?: {
    /** The cases as the final check sees them, up to the Nyquist frequency. */
    readonly tables: readonly TabulatedPlant[];
    readonly sampling: Sampling;
    /** Whether the models are sampled ones, which have come through the bilinear map. */
    readonly isMapped: boolean;
    /** Each is aimed at with its figure multiplied by `tightening`. */
    readonly limits: readonly (HardLimit & { readonly tightening: number })[];
    /** For each axis, the crossover to reach as far as the limits allow. */
    readonly crossoversHz?: readonly number[];
  };
}

/** The centres of a lens's two disks lie this many of its half widths from its middle. */
const LENS_OFFSET = 3;
/** Loop gain that is missing below the crossover counts for several times γ, but far less than a hard limit. */
const CROSSOVER_POWER = 0.4;
/** Further down, the error weight sees to the loop gain. */
const BELOW_CROSSOVER = 10;

/** How far from ½ the sensitivity must stay along the real axis for a gain margin, up and down. */
export const reachForGainMargin = (db: number): number => 0.5 / Math.tanh((db * Math.LN10) / 40);
/** The same along the imaginary direction, for a phase margin. */
export const reachForPhaseMargin = (degrees: number): number =>
  0.5 / Math.tan((degrees * Math.PI) / 360);

/**
 * An axis's loop gain L has 1/(1 + L) = Sᵢᵢ. A negative L maps to the real axis and |L| = 1 to the line
 * Re S = ½, so a margin forbids two rays from ½. A lens between two wide disks keeps clear of both, and
 * leaves more room than the one disk of a disk margin.
 */
const lens = (axes: number, direction: Complex, reach: number): DiskProbe[] =>
  range(axes).flatMap((axis) =>
    [1, -1].map((side) => ({
      response: 'S' as const,
      entry: [axis + 1, axis + 1] as [number, number],
      centre: add(complex(0.5), scale(direction, side * LENS_OFFSET * reach)),
      radius: (1 + LENS_OFFSET) * reach,
    })),
  );

const gainAboveOne = (crossoverHz: number, axis: number): DiskProbe => ({
  response: 'S',
  entry: [axis + 1, axis + 1],
  isInverseLoopGain: true,
  radius: 1,
  points: [crossoverHz / BELOW_CROSSOVER, crossoverHz].map((hz) => ({ hz, db: 0 })),
});

function limitCriteria(
  { models, axes, units }: FourBlockProblem,
  { tables, sampling, isMapped, limits, crossoversHz }: NonNullable<Steering['limited']>,
): Criterion[] {
  const onLines = (probes: DiskProbe[]): LinesCriterion => ({
    kind: 'lines',
    tables,
    probes,
    units,
    sampling,
  });
  const hard = limits.map((one): Criterion => {
    const { tightening } = one;
    switch (one.kind) {
      case 'maxSensitivityDb':
        return onLines([{ response: 'S', radius: 10 ** (one.limit / 20) / tightening }]);
      case 'minGainMarginDb':
        return onLines(lens(axes.length, complex(1), reachForGainMargin(one.limit) / tightening));
      case 'minPhaseMarginDegrees':
        return onLines(
          lens(axes.length, complex(0, 1), reachForPhaseMargin(one.limit) / tightening),
        );
      case 'bound':
        return onLines([
          { response: one.response, entry: one.entry, points: one.points, radius: 1 / tightening },
        ]);
      case 'minDecayRate':
        return {
          kind: 'decay',
          paths: models.map((G) => feedbackPath(fourBlockPlant(G, axes))),
          rate: (tightening * one.limit) / units.radPerSecond,
          halfSample: isMapped ? (sampling.Ts * units.radPerSecond) / 2 : 0,
        };
    }
  });
  if (!crossoversHz) return hard;
  return [...hard, { ...onLines(crossoversHz.map(gainAboveOne)), power: CROSSOVER_POWER }];
}

/** `onModels` is the objective, unless measured responses take its place. */
export function servoAim(
  problem: FourBlockProblem,
  onModels: Criterion,
  { measured, limited }: Steering = {},
): Aim {
  const { axes, units } = problem;
  const limits = limited ? limitCriteria(problem, limited) : [];
  if (!measured) return [onModels, ...limits];
  const [withoutPlant, withUnitPlant] = [0, 1].map((gain) =>
    fourBlockPlant(staticGain(Matrix.identity(axes.length).scaled(gain), null), axes),
  );
  return [
    { kind: 'lines', tables: measured, probes: [{ withoutPlant, withUnitPlant }], units },
    ...limits,
  ];
}

/** An axis alone only gives a start, so it has no limits. Its share of any unstable poles is unknown. */
export function steeringOfAxis({ measured }: Steering = {}, axis: number): Steering {
  if (!measured || measured.some(({ notStablePoles }) => notStablePoles.length > 0)) return {};
  return {
    measured: measured.map(({ response }) => ({
      response: roughEntry(response, axis),
      notStablePoles: [],
    })),
  };
}
