// The `robust-lq` kind of design file.
import type { Monitor } from '../../base/monitor.ts';
import { finiteOrNull, range } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import type { Certificate, PolynomialJson, Region } from '../../certify/checker/certificate.ts';
import { describePoint, shownUpperBound } from '../../certify/claims.ts';
import { exportScheduledGain } from '../../export/scheduled-gain.ts';
import { Matrix } from '../../linalg/matrix.ts';
import { staticGain } from '../../lti/state-space.ts';
import { unscaledPoint } from '../../sos/domain.ts';
import { designRobustLq, type LqDesign } from '../../uncertain/lq/index.ts';
import type { RobustLq } from '../../uncertain/lq/settings.ts';
import { costAt, traceOf, trueCost } from '../../uncertain/lq/true-cost.ts';
import { scaledNames } from '../../uncertain/model/formulas.ts';
import { sealed } from '../certify/certificate-file.ts';
import { certificateFiles } from '../certify/files.ts';
import { jsonFile, systemToJson, type TextFile } from '../results.ts';

/** At one point of the set. The costs are from a first state with covariance X₀. */
interface CostPoint {
  readonly point: number[];
  readonly cost: number | null;
  readonly bound: number | null;
  readonly givenCost: number | null;
  readonly gain: number[][];
}

export interface RobustLqResult {
  readonly kind: 'robust-lq';
  readonly status: 'ok' | 'unstable' | 'not-proven';
  readonly message: string | null;
  /** The integral of a proven bound on the cost. */
  readonly value: number | null;
  /** The true cost by quadrature, how much a coarser rule differs, and the true cost of the given gain. */
  readonly cost: number | null;
  readonly quadratureError: number | null;
  readonly givenCost: number | null;
  /** Of the exact method: no gain of this degree has a lower `value` at this Lyapunov degree. */
  readonly leastBound: number | null;
  /** For u = K·y: as expressions, and as terms in the parameters scaled to [−1, 1]. */
  readonly gain: string[][];
  readonly gainTerms: PolynomialJson;
  readonly gainDegree: number;
  readonly lyapunovDegree: number | null;
  readonly method: NonNullable<RobustLq['method']>;
  readonly steps: number[];
  /** The largest pole that a search finds. */
  readonly found: { readonly value: number; readonly point: number[] };
  /** For each parameter, points from end to end of the set, with the others as near the middle as it allows. */
  readonly cuts: CostPoint[][];
  readonly region: Region;
  readonly Ts: number | null;
  readonly certificate: Certificate | null;
  readonly remarks: string[];
  readonly warnings: string[];
}

const CUT_POINTS = 41;
/** Of the cost. */
const ROUGH_QUADRATURE = 1e-2;

function cutsOf({ problem, gain, bound }: LqDesign): CostPoint[][] {
  const { set, at, given, X0 } = problem;
  return set.samples[0].map((_, place, middle) =>
    range(CUT_POINTS)
      .map((k) => set.nearTo(middle.with(place, (2 * k) / (CUT_POINTS - 1) - 1)))
      .filter((point) => point !== undefined)
      .sort((a, b) => a[place] - b[place])
      .map((point) => ({
        point: unscaledPoint(set.region.parameters, point),
        cost: finiteOrNull(costAt(problem, at(point), gain)),
        bound: bound ? traceOf(X0, bound.P.at(point)) : null,
        givenCost: given ? finiteOrNull(costAt(problem, at(point), given)) : null,
        gain: gain.at(point).toRows(),
      })),
  );
}

export function runRobustLq(settings: RobustLq, monitor: Monitor): RobustLqResult {
  const design = designRobustLq(settings, monitor);
  const { problem, gain, bound, worst, steps, leastBound } = design;
  const { region } = problem.set;
  const found = { value: worst.value, point: unscaledPoint(region.parameters, worst.point) };
  const cost = worst.value < 1 ? trueCost(problem, gain) : Infinity;
  const error = Math.abs(trueCost(problem, gain, problem.coarse) - cost);
  const status = bound ? 'ok' : cost === Infinity ? 'unstable' : 'not-proven';
  return {
    kind: 'robust-lq',
    status,
    message: {
      ok: null,
      unstable: `The gain leaves a pole of size ${figure(worst.value)} at ${describePoint(region, found.point)}.`,
      'not-proven':
        'No unstable point was found, but no bound was proven: raise "lyapunovDegree", or narrow the set.',
    }[status],
    value: bound?.value ?? null,
    cost: finiteOrNull(cost),
    quadratureError: finiteOrNull(error),
    givenCost: problem.given ? finiteOrNull(trueCost(problem, problem.given)) : null,
    gain: gain.toFormulas(scaledNames(region.parameters)),
    gainTerms: gain.toJson(region.parameters.length),
    gainDegree: gain.degree,
    lyapunovDegree: bound?.lyapunovDegree ?? null,
    method: settings.method ?? 'descent',
    ...{ leastBound, steps, found, region },
    cuts: cutsOf(design),
    Ts: settings.system.Ts ?? null,
    certificate: bound ? sealed(bound.proof) : null,
    remarks: [
      'The proof holds for parameters that stand still. To see how fast they may move, analyze the closed loop with rates.',
    ],
    warnings:
      cost < Infinity && error > ROUGH_QUADRATURE * cost
        ? [
            `A coarser quadrature differs by ${figure((100 * error) / cost, 2)} %, so the integrals are rough. The bound at each point is proven all the same.`,
          ]
        : [],
  };
}

export function robustLqFiles({
  gain,
  gainTerms,
  region,
  Ts,
  value,
  certificate,
}: RobustLqResult): TextFile[] {
  const isUsed = (_: unknown, place: number): boolean =>
    gainTerms.some(({ powers }) => powers[place] > 0);
  const parameters = region.parameters.filter(isUsed);
  const isCut =
    region.shape === 'ball' || region.nonNegative !== undefined || region.zero !== undefined;
  const notes = [
    ...(Ts === null ? [] : [`Call it every ${Ts} s.`]),
    `The cost is below ${shownUpperBound(value ?? Infinity)} for constant parameters in the set of the design${isCut ? ', which is smaller than these ranges' : ''}.`,
  ];
  const terms = gainTerms.map((term) => ({ ...term, powers: term.powers.filter(isUsed) }));
  const discrete =
    parameters.length === 0 && Ts !== null && staticGain(Matrix.from(terms[0].value).negated(), Ts);
  return [
    ...exportScheduledGain({ parameters, terms, notes }),
    jsonFile('gain.json', { gain }),
    ...(discrete ? [jsonFile('discrete.json', systemToJson(discrete))] : []),
    ...certificateFiles(certificate),
  ];
}
