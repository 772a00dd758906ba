// The `robust` kind of design file.
import type { Monitor } from '../../base/monitor.ts';
import { figure } from '../../base/phrases.ts';
import type { Certificate, Region } from '../../certify/checker/certificate.ts';
import { describePoint, shownUpperBound } from '../../certify/claims.ts';
import { shownBound } from '../../certify/meaning.ts';
import { unscaledPoint } from '../../sos/domain.ts';
import { gainAt } from '../../uncertain/analysis/frozen.ts';
import { analyzeRobustly, type RobustAnalysis } from '../../uncertain/analysis/index.ts';
import type { RobustMethod } from '../../uncertain/model/settings.ts';
import { sealed } from '../certify/certificate-file.ts';
import type { DesignFileOf } from '../design-file.ts';
import { robustCurves, type RobustCurves } from './robust-curves.ts';
import { robustSubject, type RobustInputs } from './robust-subject.ts';

type RobustFile = DesignFileOf<'robust'>;
type Question = NonNullable<RobustFile['question']>;

export interface RobustResult extends RobustCurves {
  readonly kind: 'robust';
  readonly status: 'ok' | 'unstable' | 'not-proven';
  readonly message: string | null;
  readonly question: Question;
  /** Proven: the multiple of the ranges, or the bound on the gain. For stability, 1: the ranges as given. */
  readonly value: number | null;
  /** The answer in one sentence. */
  readonly meaning: string;
  /**
   * By search: the least multiple of the ranges that is unstable, or the largest gain. For stability, and
   * where the status is `unstable`, the largest real part of a pole, or its modulus in discrete time.
   */
  readonly found: { readonly value: number; readonly point: number[] } | null;
  readonly nominalGain: number | null;
  readonly Ts: number | null;
  /** As proven, or else as asked for. */
  readonly region: Region;
  readonly rates: (number | null)[];
  readonly meanings: string[] | null;
  readonly rangeByRate: { readonly rateFactor: number; readonly factor: number }[];
  readonly method: RobustMethod | null;
  readonly degree: number | null;
  readonly certificate: Certificate | null;
  readonly remarks: string[];
  readonly warnings: string[];
}

const GAIN_NAMES = {
  sensitivity: 'sensitivity peak',
  complementary: 'peak of the complementary sensitivity',
  gamma: 'γ',
};
/** The corners come first among the samples. */
const SAMPLED_CHECKS = 17;

function meaningOf(
  { question = 'stability', controller, transfer = 'sensitivity' }: RobustFile,
  analysis: RobustAnalysis,
  value: number | null,
): string {
  const { found, set, isUnstable } = analysis;
  const what = controller ? 'loop' : 'system';
  const where =
    found && describePoint(set.region, unscaledPoint(set.region.parameters, found.point));
  if (isUnstable) return `The ${what} is unstable at ${where ?? ''}.`;
  if (value === null)
    return `No unstable point was found, but no proof either: raise the degree, narrow the ranges or lower the rates.`;
  if (question === 'stability') return `The ${what} is proven stable throughout the set.`;
  if (question === 'range') {
    const seen = found
      ? `it is unstable at ${figure(found.value, 5)} times, with ${where ?? ''}`
      : 'no unstable point was found';
    return `The ${what} is proven stable on ${shownBound(value)} times the ranges, and ${seen}.`;
  }
  const name = controller ? GAIN_NAMES[transfer] : 'gain';
  return `The ${what} is proven stable with a ${name} below ${shownUpperBound(value)} throughout the set, and reaches ${figure(found?.value ?? NaN, 5)} at ${where ?? ''}.`;
}

export function runRobust(file: RobustFile, inputs: RobustInputs, monitor: Monitor): RobustResult {
  const { uncertain, meanings, isStableAsSampled, remarks, warnings } = robustSubject(file, inputs);
  const { question = 'stability' } = file;
  const analysis = analyzeRobustly(uncertain, file, monitor);
  const { set, found, proof, method, degree, curve, isUnstable } = analysis;
  const factor = curve.find(({ rateFactor }) => rateFactor === 1)?.factor ?? 1;
  const value = proof ? (proof.upperBound ?? factor) : null;
  const meaning = meaningOf(file, analysis, value);
  const { parameters } = set.region;
  const covered = set.samples.map((point) => point.map((entry) => (proof ? factor : 1) * entry));
  const lost =
    proof &&
    isStableAsSampled &&
    covered.slice(0, SAMPLED_CHECKS).find((point) => !isStableAsSampled(point));
  const isPole = isUnstable || question === 'stability';
  return {
    kind: 'robust',
    status: isUnstable ? 'unstable' : proof ? 'ok' : 'not-proven',
    message: proof ? null : meaning,
    ...{ question, value, meaning, method, degree, meanings, remarks },
    found: found
      ? {
          value: found.value + Number(isPole && uncertain.Ts !== null),
          point: unscaledPoint(parameters, found.point),
        }
      : null,
    nominalGain: question === 'gain' && !isUnstable ? gainAt(uncertain, set.samples[0]) : null,
    Ts: uncertain.Ts,
    region: proof?.problem.region ?? set.region,
    rates: [...uncertain.rates],
    rangeByRate: curve.map(({ rateFactor, factor }) => ({ rateFactor, factor })),
    ...robustCurves(uncertain, covered, found?.point),
    certificate: proof ? sealed(proof) : null,
    warnings: lost
      ? [
          ...warnings,
          `As sampled, the loop is unstable at ${describePoint(set.region, unscaledPoint(parameters, lost))}: keep further inside the proven ranges, or raise the sample rate.`,
        ]
      : warnings,
  };
}
