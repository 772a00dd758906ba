// With w = (2/Ts)·(z − 1)/(z + 1), a ratio of polynomials in z is one of the same order in w, and the
// unit circle becomes the imaginary axis. So a discrete fit is a continuous one on warped frequencies.
import { sum } from '../base/numbers.ts';
import { abs, arg, complex, divide } from '../linalg/complex.ts';
import { discretize } from '../lti/discretize.ts';
import { stateCount } from '../lti/state-space.ts';
import type { Fitted, Fitter, Found, Watch } from './found.ts';
import { informationCriterion } from './information.ts';
import { squaredNorm, weighted, withoutDelay } from './lines.ts';
import { residualsOf } from './misses.ts';
import { freedomOf, type FitOptions } from './options.ts';
import { weightedProblem } from './problem.ts';
import { withRealPolesApart, type Section } from './sections.ts';
import type { Measurement } from './trust.ts';

/** The whole numbers of samples to try, counted from the one nearest to the continuous delay. */
const DELAY_OFFSETS = [0, -1, 1];
/** A pole closer to z = 0 than this is reported as if it lay there. */
const DEADBEAT = 1e-9;

/** The poles log(z)/Ts for those of a section in w. */
function unwarped({ omega, damping }: Section, Ts: number): Section {
  const half = (omega * Ts) / 2;
  const [re, im] =
    damping === null ? [-half, 0] : [-half * damping, half * Math.sqrt(1 - damping ** 2)];
  const z = divide(complex(1 + re, im), complex(1 - re, -im));
  const decay = -Math.log(Math.max(DEADBEAT, abs(z)));
  const size = Math.hypot(decay, arg(z));
  return damping === null
    ? { omega: (Math.sign(decay) * size) / Ts, damping }
    : { omega: size / Ts, damping: decay / size };
}

function fitBehindDelay(
  fit: (warped: Measurement) => Found<null>,
  measurement: Measurement,
  Ts: number,
  delay: number,
): Found<number> {
  const { omega } = measurement.entries[0];
  const warpedOmega = omega.map((value) => (2 / Ts) * Math.tan((value * Ts) / 2));
  const entries = measurement.entries.map((lines) => ({
    ...lines,
    omega: warpedOmega,
    values: withoutDelay(lines, delay),
  }));
  const found = fit({ ...measurement, entries });
  const sampled = ({ system }: Fitted<null>): Fitted<number> => ({
    system: discretize(system, Ts, { method: 'tustin' }),
    delay,
  });
  const inTrueTime = (sections: readonly Section[]): Section[] =>
    withRealPolesApart(sections).map((section) => unwarped(section, Ts));
  return {
    ...found,
    model: sampled(found.model),
    others: found.others.map(sampled),
    measurement,
    sections: inTrueTime(found.sections),
    rigid: found.rigid && { ...found.rigid, poles: inTrueTime(found.rigid.poles) },
  };
}

/**
 * Fits a discrete-time model. Unless it is given, the delay is a whole number of samples: the best of
 * those around the delay of a continuous fit. Poles and zeros make up any fraction of a sample.
 */
export function fitDiscrete(
  fitter: Fitter,
  first: Measurement,
  Ts: number,
  options: FitOptions,
  watch: Watch,
): Found<number> {
  const fit = (warped: Measurement): Found<null> => fitter(warped, { ...options, delay: 0 }, watch);
  if (options.delay !== undefined) return fitBehindDelay(fit, first, Ts, options.delay);
  const { model, measurement } = fitter(first, { ...options, sampleRateHz: undefined }, watch);
  const problems = measurement.entries.map((lines) => weightedProblem(lines, freedomOf(options)));
  const criterion = informationCriterion(problems, { eager: options.order !== undefined });
  const trials: { found: Found<number>; score: number }[] = [];
  for (const samples of DELAY_OFFSETS.map((offset) => Math.round(model.delay / Ts) + offset)) {
    if (samples < 0 || (trials.length > 0 && watch.shouldStop())) continue;
    const found = fitBehindDelay(fit, measurement, Ts, samples * Ts);
    const residuals = residualsOf(measurement, found.model);
    const misfit = sum(
      problems.map(({ weights }, at) => squaredNorm(weighted(residuals[at], weights))),
    );
    const unknowns = stateCount(found.model.system) * (measurement.outputs + measurement.inputs);
    trials.push({ found, score: criterion.score(misfit, unknowns) });
  }
  return trials.sort((a, b) => a.score - b.score)[0].found;
}
