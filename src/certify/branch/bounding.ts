// What some probes prove of one box, by the checker's own cuts, and where the box is best halved.
import { largest, range, sum } from '../../base/numbers.ts';
import type { Probe } from '../checker/certificate.ts';
import { leastExcess, type Box, type Cut, type Cutter } from '../checker/cuts.ts';
import { Unproven } from '../checker/rounding.ts';
import { bestWeights } from './weights.ts';

export type Witness = Probe | 'ball';

export interface Bounding {
  readonly bound: number;
  readonly witnesses: readonly Witness[];
  readonly weights: readonly number[];
  /** For the halves to start from. */
  readonly promising: readonly Probe[];
  /** The highest gain that a probe shows at the centre. */
  readonly centreGain: number;
  /** How much each parameter's range loosens the bound. */
  readonly looseness: readonly number[];
}

const INHERITED = 4;
const WEIGHT_DIGITS = 4;
const BISECTIONS = 12;

function cutOrNothing(cutter: Cutter, witness: Witness, box: Box): Cut | undefined {
  try {
    const cut = witness === 'ball' ? cutter.ballCut(box) : cutter.cut(witness, box);
    return Number.isFinite(sum(cut.output) + sum(cut.input)) ? cut : undefined;
  } catch (error) {
    if (error instanceof Unproven) return undefined;
    throw error;
  }
}

/** Nothing above `target` is sought. */
export function boundBox(
  cutter: Cutter,
  box: Box,
  candidates: readonly Witness[],
  target: number,
): Bounding {
  const found = candidates.flatMap((witness) => {
    const cut = cutOrNothing(cutter, witness, box);
    return cut ? { witness, cut, gain: witness === 'ball' ? 0 : cut.output[0] / cut.input[0] } : [];
  });
  const all = bestWeights(
    found.map(({ cut }) => cut),
    box.length,
    target,
  );
  const heaviest = largest(all);
  const used = found.flatMap((one, j) =>
    all[j] > 0 ? { ...one, weight: Number((all[j] / heaviest).toPrecision(WEIGHT_DIGITS)) } : [],
  );
  const [cuts, weights] = [used.map(({ cut }) => cut), used.map(({ weight }) => weight)];
  const holds = (gamma: number): boolean => leastExcess(cuts, weights, box.length, gamma) > 0;
  let bound = holds(target) ? target : 0;
  if (bound === 0 && holds(0)) {
    for (let k = 0, step = target / 2; k < BISECTIONS; k++, step /= 2)
      if (holds(bound + step)) bound += step;
  }
  const others = found.filter((_, j) => !(all[j] > 0)).sort((a, b) => b.gain - a.gain);
  const ranked = [...used, ...others.slice(0, Math.max(1, INHERITED - used.length))];
  const isOpen = bound < target;
  return {
    bound,
    weights,
    witnesses: used.map(({ witness }) => witness),
    promising: isOpen
      ? (found.length > 0 ? ranked.map(({ witness }) => witness) : candidates).filter(
          (one) => one !== 'ball',
        )
      : [],
    centreGain: largest(found.map(({ gain }) => gain)),
    looseness: range(isOpen ? box.length : 0).map((place) =>
      sum(
        used.map(({ cut, weight }) => {
          const [output, input] = cut.motion(place);
          return weight * (output + target * input);
        }),
      ),
    ),
  };
}
