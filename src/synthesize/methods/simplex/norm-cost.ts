// The closed loop's H∞ norm as a cost. Its gain where earlier controllers peaked bounds it (thesis appendix D).
import { attempt } from '../../../base/errors.ts';
import { largest } from '../../../base/numbers.ts';
import { complex, type Complex } from '../../../linalg/complex.ts';
import { ComplexStack } from '../../../linalg/complex-stack.ts';
import {
  disturbanceCount,
  errorCount,
  type ContinuousPlant,
} from '../../../lti/generalized-plant.ts';
import { prepareSweep } from '../../../lti/sweep.ts';
import type { Structure } from '../../../specify/structures/structure.ts';
import { assess } from '../../tuner/loops.ts';
import type { Cost } from './multidirectional.ts';

/** The thesis watches one frequency, but near a minimum several peaks are level. */
const WATCHED = 16;
/** A new peak takes the place of a watched frequency within this share of it. */
const SAME_PEAK = 5e-3;

/** The loop's largest gain at the points, from a controller's response there. */
function gainAt(plant: ContinuousPlant, response: Float64Array): (K: Float64Array) => number {
  const P = new ComplexStack(plant.system.D.rows, plant.system.D.columns, response);
  const [nw, nz] = [disturbanceCount(plant), errorCount(plant)];
  const [w, u, z, y] = [[0, nw], [nw], [0, nz], [nz]] as const;
  const [P11, P12, P21, minusP22] = [
    P.slice(z, w),
    P.slice(z, u),
    P.slice(y, w),
    P.slice(y, u).negated(),
  ];
  return (values) => {
    const K = new ComplexStack(plant.controls, plant.measurements, values);
    const S = minusP22.times(K).shifted(complex(1)).inverted().inverses;
    // A point on a pole of the plant or of the controller tells nothing.
    return largest(
      P11.plus(P12.times(K.times(S)).times(P21))
        .gains()
        .filter(Number.isFinite),
    );
  };
}

/** γ, raised by the structure's penalty; infinite for an unstable loop. It adds what it takes to `counts`. */
export function normCost(
  plant: ContinuousPlant,
  structure: Structure,
  counts = { values: 0, bounds: 0 },
): Required<Cost> {
  const sweep = prepareSweep(plant.system);
  let points: Complex[] = [];
  let gain: ReturnType<typeof gainAt> | undefined;
  function watch(frequencies: readonly number[]): void {
    const fresh = frequencies.filter((one) => one > 0 && one < Infinity).slice(0, WATCHED / 2);
    if (fresh.length === 0) return;
    const kept = points.filter(({ im }) =>
      fresh.every((one) => Math.abs(one - im) > SAME_PEAK * im),
    );
    points = [...fresh.map((one) => complex(0, one)), ...kept].slice(0, WATCHED);
    gain = gainAt(plant, sweep(points));
  }
  return {
    bound(x) {
      counts.bounds++;
      return attempt(() => gain?.(structure.respond(x, points).values)) ?? 0;
    },
    value(x) {
      counts.values++;
      const { gamma, peaks } = assess([plant], structure.realize(x), true);
      watch(peaks.map((peak) => peak.radPerSecond));
      return attempt(() => gamma * Math.exp(structure.penalty?.(x)?.value ?? 0)) ?? Infinity;
    },
  };
}
