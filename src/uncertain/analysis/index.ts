// Robust stability, its largest range, and the worst-case gain: each proven, and each searched for.
import { InputError } from '../../base/errors.ts';
import type { Monitor } from '../../base/monitor.ts';
import { rungsOf, type Rung } from '../../sos/ladder.ts';
import { describeSize } from '../../sos/size.ts';
import { SearchSet, type Worst } from '../model/search.ts';
import type { RobustMethod } from '../model/settings.ts';
import { requireFewStates, widened, type UncertainSystem } from '../model/system.ts';
import { directRelaxation } from './direct.ts';
import { gainAt, growthAt, nearestUnstable, WIDEST } from './frozen.ts';
import { rangeCurve, type RangePoint } from './range.ts';
import { proofAt, type LyapunovRelaxation, type StabilityProof, type Task } from './relaxation.ts';
import { multiplierRelaxation } from './s-procedure.ts';
import type { AnalysisSettings } from './settings.ts';

export interface RobustAnalysis {
  readonly set: SearchSet;
  /** Whether the search met an unstable point that rules out any proof. */
  readonly isUnstable: boolean;
  /** The growth of the least stable pole, the least unstable multiple of the set, or the largest gain. */
  readonly found: Worst | undefined;
  readonly proof: StabilityProof | undefined;
  readonly method: RobustMethod | null;
  readonly degree: number | null;
  readonly curve: RangePoint[];
}

/** Likely seconds. Beyond the first, the S-procedure is chosen if it is faster. */
const [QUICK, BISECTED] = [3, 0.3];
/** A bound this near the worst case found is not worth a higher degree. */
const CLOSED_GAP = 1e-3;
const [FINE_RANGE, COARSE_RANGE] = [5e-5, 5e-3];

function relaxationOf(task: Task, method: RobustMethod): LyapunovRelaxation {
  const { formulas } = task.uncertain;
  if (method === 's-procedure') return multiplierRelaxation(task);
  if (formulas) return directRelaxation(task, formulas);
  throw new InputError(
    'A loop is closed as a linear fractional form, which only the method "s-procedure" takes.',
  );
}

function chosenRelaxation(task: Task, { method, degree }: AnalysisSettings): LyapunovRelaxation {
  const first = relaxationOf(task, method ?? (task.uncertain.formulas ? 'direct' : 's-procedure'));
  const seconds = ({ sizeAt, degrees }: LyapunovRelaxation): number =>
    sizeAt(degree ?? degrees[0]).seconds;
  if (method || first.method === 's-procedure' || seconds(first) <= QUICK) return first;
  try {
    const other = relaxationOf(task, 's-procedure');
    return seconds(other) < seconds(first) ? other : first;
  } catch (error) {
    // Nobody asked for the method that refuses the system.
    if (error instanceof InputError) return first;
    throw error;
  }
}

function rungsFor(relaxation: LyapunovRelaxation, settings: AnalysisSettings): Rung[] {
  if ((settings.degree ?? Infinity) < relaxation.degrees[0])
    throw new InputError(
      `The degree must be at least that of the problem, ${relaxation.degrees[0]}.`,
    );
  return rungsOf(
    { ...relaxation, advice: 'Use fewer parameters or rates, or reduce the model.' },
    settings,
  );
}

type Proven = Pick<RobustAnalysis, 'proof' | 'method' | 'degree' | 'curve'>;

function climb(task: Task, settings: AnalysisSettings, monitor: Monitor): Proven {
  const relaxation = chosenRelaxation(task, settings);
  let best: Proven = { proof: undefined, method: relaxation.method, degree: null, curve: [] };
  for (const { degree, size, isLastResort } of rungsFor(relaxation, settings)) {
    const bound = best.proof ? (best.proof.upperBound ?? 0) : Infinity;
    if (
      bound <= (1 + CLOSED_GAP) * (task.gainUnit ?? 0) ||
      (isLastResort && best.proof) ||
      monitor.shouldStop?.()
    )
      break;
    monitor.onProgress?.({
      stage: `${relaxation.method}, degree ${degree}: ${describeSize(size)}`,
    });
    const proof = proofAt(task, relaxation, degree, monitor);
    if (proof && (proof.upperBound ?? 0) < bound) best = { ...best, proof, degree };
    // Its multiplier is seldom what limits the S-procedure.
    if (
      relaxation.method === 's-procedure' &&
      best.proof &&
      (best.proof.upperBound ?? 0) > bound * (1 - CLOSED_GAP)
    )
      break;
  }
  return best;
}

function widest(task: Task, ceiling: number, settings: AnalysisSettings, monitor: Monitor): Proven {
  const { uncertain } = task;
  if (settings.rateFactors && !uncertain.rates.some(Boolean))
    throw new InputError('"rateFactors" multiply the parameters\' rates, and none has a "rate".');
  const relaxation = chosenRelaxation(task, settings);
  const [{ method }, [{ degree, size }]] = [relaxation, rungsFor(relaxation, settings)];
  const curve = rangeCurve(settings.rateFactors ?? [], {
    ...monitor,
    ceiling,
    tolerance: size.seconds <= BISECTED ? FINE_RANGE : COARSE_RANGE,
    prove(factor, rateFactor) {
      const rates = uncertain.rates.map((rate) => rate && rate * rateFactor);
      const own = { ...task, uncertain: { ...widened(uncertain, factor), rates } };
      return proofAt(own, relaxationOf(own, method), degree, monitor);
    },
  });
  return { proof: curve.find(({ rateFactor }) => rateFactor === 1)?.proof, method, degree, curve };
}

export function analyzeRobustly(
  uncertain: UncertainSystem,
  settings: AnalysisSettings,
  monitor: Monitor = {},
): RobustAnalysis {
  const { question = 'stability', lyapunovDegree } = settings;
  requireFewStates(uncertain.states);
  const set = new SearchSet(uncertain.region);
  const inside = question === 'range' ? set.samples[0].map(() => 0) : set.samples[0];
  const nominal = uncertain.at(inside);
  if (question === 'gain' && nominal?.D.data.length === 0)
    throw new InputError('A gain needs inputs and outputs: give the system its B and C.');
  if (settings.rateFactors && question !== 'range')
    throw new InputError('"rateFactors" belong to the question "range".');
  monitor.onProgress?.({ stage: 'Searching for the worst case' });
  const growth = (point: Worst['point']): number => growthAt(uncertain, point);
  const least = question === 'range' ? { point: inside, value: growth(inside) } : set.worst(growth);
  const unstable = {
    set,
    isUnstable: true,
    proof: undefined,
    method: null,
    degree: null,
    curve: [],
  };
  if (!nominal || least.value >= 0) return { ...unstable, found: least };
  const task = { uncertain, inside, nominal, lyapunovDegree };
  if (question === 'stability')
    return { set, isUnstable: false, found: least, ...climb(task, settings, monitor) };
  if (question === 'range') {
    const found = nearestUnstable(uncertain, set);
    return {
      set,
      isUnstable: false,
      found,
      ...widest({ ...task, inside: set.samples[0] }, found?.value ?? WIDEST, settings, monitor),
    };
  }
  const found = set.worst((point) => gainAt(uncertain, point));
  if (found.value === Infinity)
    return { ...unstable, found: { ...found, value: growth(found.point) } };
  if (found.value === 0) throw new InputError('No input reaches an output, so the gain is zero.');
  return {
    set,
    isUnstable: false,
    found,
    ...climb({ ...task, gainUnit: found.value }, settings, monitor),
  };
}
