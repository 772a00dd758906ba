// What the plant says of each chain before any tuning: where its loop crosses over, with what gain and
// sign, and which modes it meets.
import { largest, logSpaced, range } from '../../base/numbers.ts';
import { abs, complex, type Complex } from '../../linalg/complex.ts';
import { ALL, Matrix } from '../../linalg/matrix.ts';
import { disturbanceCount, errorCount, type ContinuousPlant } from '../../lti/generalized-plant.ts';
import { amplified, channels, withGains, type ContinuousSystem } from '../../lti/state-space.ts';
import { prepareSweep } from '../../lti/sweep.ts';
import {
  givenValues,
  outerMatrices,
  type ChainPlan,
  type PlannedEntry,
} from '../../specify/chain/plan.ts';
import type { ScaledAxis } from '../../specify/four-block.ts';
import { integralSign, notchesOnModes, type NotchSite } from '../classical-starts.ts';

/** Frequencies are scaled. */
export interface LoopHint extends NotchSite {
  readonly crossover: number;
  /** The size that the chain should have at the crossover, in the user's units. */
  readonly gain: number;
  /** The chain's value at `signAt` should lie within 90° of this. */
  readonly direction: Complex;
  readonly signAt: Complex;
}

/** The usual ratio of roll-off to crossover, and of crossover to integral action. */
const SPREAD = 5;
const SEARCHED_BAND = logSpaced(1e-4, 1e4, 161);

/** The G of u = K·(r − y) that the plant holds, for its first `measurements`. */
export const loopPlant = (plant: ContinuousPlant, measurements: number): ContinuousSystem =>
  amplified(
    channels(
      plant.system,
      range(measurements).map((i) => errorCount(plant) + i),
      range(plant.controls).map((j) => disturbanceCount(plant) + j),
    ),
    -1,
  );

/** The single-channel plant that one chain sees while the others are open. */
export function entryPlant(
  plan: ChainPlan,
  { output, input }: PlannedEntry,
  G: ContinuousSystem,
): ContinuousSystem {
  const { left, right } = outerMatrices(plan, givenValues(plan));
  return withGains(right.slice([input, input + 1]), G, left.slice(ALL, [output, output + 1]));
}

function sisoResponse(system: ContinuousSystem, frequencies: readonly number[]): Complex[] {
  const values = prepareSweep(system)(frequencies.map((frequency) => complex(0, frequency)));
  return frequencies.map((_, k) => complex(values[2 * k], values[2 * k + 1]));
}

export const gainAt = (system: ContinuousSystem, frequency: number): number =>
  abs(sisoResponse(system, [frequency])[0]);

/** From the goals. Chains off the diagonal start from zero. */
export function servoHint(
  plan: ChainPlan,
  entry: PlannedEntry,
  models: readonly ContinuousSystem[],
  { bandwidth, rollOff }: ScaledAxis,
): LoopHint {
  const own = models.map((G) => entryPlant(plan, entry, G));
  const integrator = bandwidth / SPREAD;
  const isLoop =
    entry.output === entry.input ||
    !plan.entries.some(({ output, input }) => output === input && input === entry.input);
  const gain = 1 / gainAt(own[0], bandwidth);
  return {
    crossover: bandwidth,
    rollOff,
    gain: isLoop && gain < Infinity ? gain : 0,
    direction: complex(integralSign(own[0], { integrator })),
    signAt: complex(integrator / 1000),
    modes: notchesOnModes(own, { rollOff }),
  };
}

/** From the chain's share in a good controller of any order, and the loop that this share makes. */
export function guidedHint(
  plan: ChainPlan,
  entry: PlannedEntry,
  G: ContinuousSystem,
  guide: ContinuousSystem | undefined,
): LoopHint {
  const { left, right } = outerMatrices(plan, givenValues(plan));
  const undone = (M: Matrix): Matrix => M.T.scaled(M.norm() ** -2);
  const [after, before] = [left.pickColumns([entry.output]), right.pickRows([entry.input])];
  const own = entryPlant(plan, entry, G);
  const shares = guide
    ? sisoResponse(withGains(undone(after), guide, undone(before)), SEARCHED_BAND)
    : SEARCHED_BAND.map(() => complex(1 / (after.norm() * before.norm())));
  const loopGains = sisoResponse(own, SEARCHED_BAND).map((g, k) => abs(g) * abs(shares[k]) || 0);
  const level = Math.min(1, largest(loopGains) / 2);
  const falling = loopGains.findIndex((gain, k) => gain <= level && loopGains[k - 1] > level);
  const at = falling >= 0 ? falling : (SEARCHED_BAND.length - 1) / 2;
  const [crossover, rollOff] = [SEARCHED_BAND[at], SPREAD * SEARCHED_BAND[at]];
  return {
    crossover,
    rollOff,
    gain: abs(shares[at]),
    direction: shares[at],
    signAt: complex(0, crossover),
    modes: notchesOnModes([own], { rollOff }),
  };
}
