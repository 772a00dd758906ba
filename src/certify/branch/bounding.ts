// What some probes prove of one box, by the checker's own cuts, and where the box is best halved.
import { largest, sum } from '../../base/numbers.ts';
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
  /** Some probe gave no cut, as a divisor may vanish on the box, and the others cannot rule it out. */
  readonly isBlind: boolean;
  /** How much each parameter's range loosens the bound. */
  readonly looseness: readonly number[];
}

const INHERITED = 4;
const WEIGHT_DIGITS = 4;
const BISECTIONS = 8;

function cutOrNothing(cutter: Cutter, witness: Witness, box: Box): Cut | undefined {
  try {
    const cut = witness === 'ball' ? cutter.ballCut(box) : cutter.cut(witness, box);
    return Number.isFinite(sum(cut.output) + sum(cut.input)) ? cut : undefined;
  } catch (error) {
    if (error instanceof Unproven) return undefined;
    throw error;
  }
}

interface Weighted {
  readonly witness: Witness;
  readonly cut: Cut;
  /** At the box's centre. */
  readonly gain: number;
  weight: number;
}

/** The highest bound up to `target` that these prove; 0 unless it is above `floor`. */
function boundBy(
  terms: readonly Weighted[],
  dimensions: number,
  floor: number,
  target: number,
): number {
  const [cuts, weights] = [terms.map(({ cut }) => cut), terms.map(({ weight }) => weight)];
  const holds = (gamma: number): boolean => leastExcess(cuts, weights, dimensions, gamma) > 0;
  if (holds(target)) return target;
  if (!holds(floor)) return 0;
  let bound = floor;
  for (let k = 0, step = (target - floor) / 2; k < BISECTIONS; k++, step /= 2)
    if (holds(bound + step)) bound += step;
  return bound;
}

/** Nothing above `target` is sought, and nothing below `floor`, which is known. */
export function boundBox(
  cutter: Cutter,
  box: Box,
  candidates: readonly Witness[],
  floor: number,
  target: number,
): Bounding {
  const dimensions = box.length;
  const found: Weighted[] = [];
  const proving = (
    terms: readonly Weighted[],
    bound: number,
  ): Pick<Bounding, 'bound' | 'witnesses' | 'weights'> => ({
    bound,
    witnesses: terms.map(({ witness }) => witness),
    weights: terms.map(({ weight }) => weight),
  });
  let best = proving([], 0);
  for (const witness of candidates) {
    const cut = cutOrNothing(cutter, witness, box);
    if (!cut) continue;
    const gain = witness === 'ball' ? 0 : cut.motion.output[0] / cut.motion.input[0];
    const alone = [{ witness, cut, gain, weight: 1 }];
    const bound = boundBy(alone, dimensions, Math.max(floor, best.bound), target);
    if (bound > best.bound) best = proving(alone, bound);
    if (bound >= target)
      return { ...best, promising: [], centreGain: gain, isBlind: false, looseness: [] };
    found.push(alone[0]);
  }
  const weights = bestWeights(
    found.map(({ cut }) => cut),
    dimensions,
    target,
  );
  const heaviest = largest(weights);
  found.forEach(
    (one, j) =>
      (one.weight =
        weights[j] > 0 ? Number((weights[j] / heaviest).toPrecision(WEIGHT_DIGITS)) : 0),
  );
  const used = found.filter(({ weight }) => weight > 0);
  const together =
    used.length > 1 ? boundBy(used, dimensions, Math.max(floor, best.bound), target) : 0;
  if (together > best.bound) best = proving(used, together);
  const others = found.filter(({ weight }) => weight === 0).sort((a, b) => b.gain - a.gain);
  const ranked = [...used, ...others.slice(0, Math.max(1, INHERITED - used.length))];
  const looseness = box.map(() => 0);
  for (const {
    cut: { motion },
    weight,
  } of used)
    for (let k = 1; k <= dimensions; k++)
      looseness[k - 1] += weight * (motion.output[k] + target * motion.input[k]);
  const centreGain = largest(found.map(({ gain }) => gain));
  const isBlind = found.length < candidates.length && !(centreGain > target);
  const inherited = found.length > 0 ? ranked.map(({ witness }) => witness) : candidates;
  return {
    ...best,
    promising: inherited.filter((witness) => witness !== 'ball'),
    centreGain,
    isBlind,
    looseness,
  };
}
