// What the two ways to find a Lyapunov function have in common.
import type { Monitor } from '../../base/monitor.ts';
import { geometricMean, nearestPowerOfTwo } from '../../base/numbers.ts';
import type {
  LyapunovEvidence,
  ProofOf,
  SystemProblem,
} from '../../certify/checker/certificate.ts';
import { flawIn } from '../../certify/checker/index.ts';
import { movingPlaces } from '../../certify/checker/robust-regions.ts';
import { abs } from '../../linalg/complex.ts';
import { poles, type StateSpace } from '../../lti/state-space.ts';
import { MARGINS } from '../../sos/ladder.ts';
import type { Polynomial } from '../../sos/polynomial.ts';
import type { SosProgram, SosSolution } from '../../sos/program.ts';
import type { RelaxationSize } from '../../sos/size.ts';
import type { Point } from '../model/formulas.ts';
import type { RobustMethod } from '../model/settings.ts';
import type { UncertainSystem } from '../model/system.ts';
import type { Strictness } from '../multipliers.ts';

export type StabilityProof = ProofOf<'robust-stability'>;

export interface Task {
  readonly uncertain: UncertainSystem;
  /** A point of the set at which the system is stable, and the system there. */
  readonly inside: Point;
  readonly nominal: StateSpace;
  /** A gain that is reached somewhere on the set; without one, only stability is proven. */
  readonly gainUnit?: number;
  /** By default as high as the degree of the squares allows. */
  readonly lyapunovDegree?: number;
}

export interface Stated {
  readonly program: SosProgram;
  readonly strictness: Strictness;
  /** Minimized, where the gain is bounded. */
  readonly level: Polynomial | undefined;
  readonly read: (solution: SosSolution) => {
    evidence: LyapunovEvidence;
    upperBound: number | null;
  };
}

export interface LyapunovRelaxation {
  readonly method: RobustMethod;
  readonly system: SystemProblem['system'];
  readonly degrees: readonly number[];
  readonly sizeAt: (degree: number) => RelaxationSize;
  readonly state: (degree: number, margin: number) => Stated;
}

/** Seconds, in which the poles lie around 1. */
export const timeUnitOf = (nominal: StateSpace): number =>
  nominal.Ts === null ? nearestPowerOfTwo(1 / geometricMean(poles(nominal).map(abs))) : 1;

/** How far each scaled parameter that moves can do so in a sample, or in a unit of time. */
export const fastestChanges = (
  { region, rates, Ts }: UncertainSystem,
  timeUnit: number,
): number[] =>
  movingPlaces(rates).map((place) => {
    const { low, high } = region.parameters[place];
    return (2 * (rates[place] ?? 0) * (Ts ?? timeUnit)) / (high - low);
  });

/** A proof that has passed the checker, if this degree gives one. */
export function proofAt(
  { uncertain, gainUnit }: Task,
  relaxation: LyapunovRelaxation,
  degree: number,
  { shouldStop }: Monitor,
): StabilityProof | undefined {
  const { states, Ts, region, rates } = uncertain;
  for (const margin of gainUnit === undefined ? [0] : [...MARGINS, 1e-4]) {
    const { program, strictness, level, read } = relaxation.state(degree, margin);
    const objective = level?.scaled(-1) ?? strictness.slack;
    const solution = objective && program.maximize(objective, { shouldStop });
    if (
      solution?.status !== 'solved' ||
      !Number.isFinite(solution.value) ||
      (!level && !(solution.value > 0))
    )
      return undefined;
    const proof = {
      ...({ claim: 'robust-stability', method: relaxation.method } as const),
      ...read(solution),
      problem: { system: relaxation.system, states, Ts, region, rates: [...rates] },
    };
    if (flawIn(proof) === null) return proof;
  }
  return undefined;
}
