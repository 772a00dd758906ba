// The curved line-search interior point method (thesis algorithm 7.2).
import { attempt } from '../../../base/errors.ts';
import { clamp, sum } from '../../../base/numbers.ts';
import { barrier, moved, type Iterate } from './iterate.ts';
import { newtonSystem, type Family } from './newton-system.ts';
import { DAMPING, lineSearch, planeSearch } from './plane-search.ts';

/** `stalled`: rounding left no step to take. `creeping`: μ is at its end, but the barrier still falls. */
export type Ending = 'converged' | 'creeping' | 'stalled' | 'stopped';

export interface PathSettings {
  readonly family: Family;
  /** The first gap, which is μ times the inequalities' size: about how far t lies above a minimum. */
  readonly gap: number;
  /** The path ends at this gap. */
  readonly finalGap: (point: Iterate) => number;
  /** Asked before each Newton step. */
  readonly shouldStop: (point: Iterate) => boolean;
  /** Asked after each predictor step for another point with the same K (thesis 7.1.7). */
  readonly analyze?: (point: Iterate, gap: number) => Iterate | undefined;
}

export interface PathEnd {
  readonly point: Iterate;
  readonly ending: Ending;
  readonly gap: number;
}

/** A corrector ends when a step lowers the barrier by less than this. */
const CENTRED = 0.02;
const MAX_CORRECTIONS = 60;
const MAX_PREDICTIONS = 60;
/** μ falls by a factor between these. */
const FALL = { least: 2, aimed: 10 };

/** Follows the minima of the barrier as μ falls. Every point on the way satisfies the inequalities. */
export function followPath(start: Iterate, settings: PathSettings): PathEnd {
  const { family, shouldStop, analyze } = settings;
  const size = sum(start.inequalities.map(({ G }) => G.rows));
  let [point, mu, damping] = [start, settings.gap / size, DAMPING.first];

  function follow(): Ending {
    for (let predictions = 0; predictions < MAX_PREDICTIONS; predictions++) {
      if (shouldStop(point)) return 'stopped';
      let system = newtonSystem(point, family);
      if (predictions > 0) {
        const nearest = system.nearestMu();
        mu = clamp(nearest > 0 ? nearest : mu, mu / FALL.aimed, mu / FALL.least);
      }

      let found = planeSearch(point, system, mu, damping);
      for (let k = 0; k < MAX_CORRECTIONS && found.fall > CENTRED; k++) {
        point = moved(point, found.step);
        if (shouldStop(point)) return 'stopped';
        system = newtonSystem(point, family);
        found = planeSearch(point, system, mu, found.damping);
      }
      if (!(found.fall > -CENTRED)) return 'stalled';
      damping = found.damping;
      if (mu * size <= settings.finalGap(point))
        return found.fall > CENTRED ? 'creeping' : 'converged';

      const aimed = mu / FALL.aimed;
      const predicted = lineSearch(point, aimed, system.predictor());
      if (predicted.fall > 0) point = moved(point, predicted.step);
      const other = analyze?.(point, mu * size);
      if (other && (other.t - point.t) / aimed + barrier(other, aimed) < barrier(point, aimed))
        point = other;
    }
    return 'creeping';
  }

  const ending = attempt(follow) ?? 'stalled';
  return { point, ending, gap: mu * size };
}
