// Where branch and bound starts. Boxes are ruled out against the best γ, so a stabilizing controller comes first.
import type { Monitor } from '../../base/monitor.ts';
import { largest } from '../../base/numbers.ts';
import { abs } from '../../linalg/complex.ts';
import type { Assessment } from '../../synthesize/criteria/criterion.ts';
import { polished } from '../polish.ts';
import { samplesOf, withinRegion, type Subject, type Values } from '../subject.ts';

export interface Start {
  readonly values: Values;
  readonly rating: Assessment;
  /** All that were drawn. */
  readonly tried: readonly Values[];
}

const [SAMPLES, RATINGS_PER_PARAMETER] = [16, 60];

/** The fastest growth; infinite where no pole shows it, as on measured lines. */
function growthOf({ gamma, poles }: Assessment): number {
  if (gamma < Infinity) return 0;
  const growth = largest(poles.map(({ re }) => re));
  return growth >= 0 ? growth + Number.EPSILON * largest(poles.map(abs)) : Infinity;
}

/** The given controller if it stabilizes; else one that does, or else the least unstable that was met. */
export function startOf(subject: Subject, shouldStop: Monitor['shouldStop']): Start {
  const { region } = subject.problem;
  const given = withinRegion(region, subject.given);
  const rated = (values: Values): Omit<Start, 'tried'> => ({
    values,
    rating: subject.rate(values),
  });
  let best = rated(given);
  if (best.rating.gamma < Infinity) return { ...best, tried: [given] };
  const samples = samplesOf(region, SAMPLES);
  for (const values of samples) {
    if (shouldStop?.()) break;
    const { rating } = rated(values);
    if (rating.gamma < best.rating.gamma || growthOf(rating) < growthOf(best.rating))
      best = { values, rating };
  }
  let least = growthOf(best.rating);
  if (least > 0 && least < Infinity) {
    const rate = (values: Values): Assessment => {
      const rating = subject.rate(values);
      least = Math.min(least, growthOf(rating));
      return { ...rating, gamma: growthOf(rating) };
    };
    const { values } = polished(
      { ...subject, rate },
      { values: best.values, gamma: least },
      {
        ratings: RATINGS_PER_PARAMETER * given.length,
        shouldStop: () => least === 0 || shouldStop?.() === true,
      },
    );
    best = rated(values);
  }
  return { ...best, tried: [given, ...samples] };
}
