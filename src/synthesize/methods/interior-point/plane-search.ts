// The search over the step length α and the damping λ together (thesis 7.12).
import { barrier, scaledStep, type Iterate, type Step } from './iterate.ts';
import type { NewtonSystem } from './newton-system.ts';

export interface Trial {
  readonly step: Step;
  /** Of the barrier function; not positive where there is no descent. */
  readonly fall: number;
}

const MAX_HALVINGS = 30;
const MAX_GROWTHS = 16;
const GROWTH = 1.4;

/** Near the least of the barrier along a line. */
export function lineSearch(
  point: Iterate,
  mu: number,
  direction: Step,
  present = barrier(point, mu),
): Trial {
  const at = (alpha: number): Trial => {
    const step = scaledStep(direction, alpha);
    return { step, fall: present - barrier(point, mu, step) };
  };
  let alpha = 1;
  let best = at(alpha);
  for (let k = 0; k < MAX_HALVINGS && !(best.fall > 0); k++) best = at((alpha /= 2));
  for (const factor of [GROWTH, 1 / GROWTH]) {
    const from = alpha;
    for (let k = 0; k < MAX_GROWTHS; k++) {
      const next = at(alpha * factor);
      if (!(next.fall > best.fall)) break;
      [best, alpha] = [next, alpha * factor];
    }
    if (alpha !== from) break;
  }
  return best;
}

/** λ is relative to the Dikin norm, so its range suits every problem. */
export const DAMPING = { least: 1e-8, first: 1, most: 1e5, factor: 4 };
/** The walk over λ goes on while the fall grows by this factor. */
const WORTHWHILE = 1.002;

/** Walks downhill over λ from the value that served last time, with a line search for each. */
export function planeSearch(
  point: Iterate,
  system: NewtonSystem,
  mu: number,
  lastDamping: number,
): Trial & { readonly damping: number } {
  const present = barrier(point, mu);
  const at = (damping: number): Trial & { damping: number } => ({
    ...lineSearch(point, mu, system.corrector(mu, damping), present),
    damping,
  });
  let best = at(lastDamping);
  for (const factor of [1 / DAMPING.factor, DAMPING.factor]) {
    let damping = lastDamping * factor;
    for (; damping > DAMPING.least && damping < DAMPING.most; damping *= factor) {
      const next = at(damping);
      const isBetter = best.fall > 0 ? next.fall > WORTHWHILE * best.fall : factor > 1;
      if (!isBetter) break;
      best = next;
    }
    if (best.damping !== lastDamping) break;
  }
  return best;
}
