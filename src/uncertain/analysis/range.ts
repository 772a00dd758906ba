// The largest multiple of an uncertainty set on which stability can be proven, against the parameters' rates.
import type { Monitor } from '../../base/monitor.ts';
import { figure } from '../../base/phrases.ts';
import type { StabilityProof } from './relaxation.ts';

export interface RangePoint {
  readonly rateFactor: number;
  /** 0 where nothing is proven. */
  readonly factor: number;
  readonly proof: StabilityProof | undefined;
}

export interface RangeSearch extends Monitor {
  /** No larger multiple can be proven. */
  readonly ceiling: number;
  /** As a share of the answer. */
  readonly tolerance: number;
  readonly prove: (factor: number, rateFactor: number) => StabilityProof | undefined;
}

const MOST_HALVINGS = 30;

/**
 * Bisection tries the same multiples at every rate, and a proof holds for all lower rates. So the range never
 * rises with the rate, within one run or between two.
 */
export function rangeCurve(rateFactors: readonly number[], search: RangeSearch): RangePoint[] {
  const { ceiling, tolerance, prove, onProgress, shouldStop } = search;
  const curve: (RangePoint & { readonly failed: number })[] = [];
  for (const rateFactor of new Set([1, ...rateFactors])) {
    const faster = curve.filter((point) => point.rateFactor > rateFactor);
    let best = faster.reduce<RangePoint>((a, b) => (b.factor > a.factor ? b : a), {
      rateFactor,
      factor: 0,
      proof: undefined,
    });
    const failed = Math.min(
      ceiling,
      ...curve.filter((point) => point.rateFactor < rateFactor).map((point) => point.failed),
    );
    const holds = (factor: number): boolean => {
      if (factor <= best.factor) return true;
      if (factor >= failed || shouldStop?.()) return false;
      onProgress?.({
        stage: `Proving ${figure(factor, 5)} times the ranges${rateFactor === 1 ? '' : ` at ${figure(rateFactor)} times the rates`}`,
      });
      const proof = prove(factor, rateFactor);
      if (proof) best = { rateFactor, factor, proof };
      return proof !== undefined;
    };
    let [low, high] = [0, ceiling * (1 - tolerance)];
    if (holds(high)) [low, high] = [high, ceiling];
    for (
      let step = 0;
      step < MOST_HALVINGS && high - low > 1.5 * tolerance * high && !shouldStop?.();
      step++
    ) {
      const middle = (low + high) / 2;
      if (holds(middle)) low = middle;
      else high = middle;
    }
    if (curve.length === 0 || !shouldStop?.()) curve.push({ ...best, rateFactor, failed: high });
  }
  const provenAt = ({ rateFactor }: RangePoint): RangePoint => ({
    ...curve
      .filter((point) => point.rateFactor >= rateFactor)
      .reduce((a, b) => (b.factor > a.factor ? b : a)),
    rateFactor,
  });
  return curve.map(provenAt).sort((a, b) => a.rateFactor - b.rateFactor);
}
