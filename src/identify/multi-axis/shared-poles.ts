// The first stage: poles shared by all entries, each with a residue of full rank.
import { attempt } from '../../base/errors.ts';
import { logSpaced, range, smallest } from '../../base/numbers.ts';
import { MIN_GAIN, type Criterion } from '../information.ts';
import {
  delayedIntegrators,
  highest,
  lowest,
  product,
  squaredNorm,
  type Spectrum,
} from '../lines.ts';
import { missingMode } from '../problem.ts';
import { orderOf, realPole, totalOrder, type Section } from '../sections.ts';
import { lossesWithout } from './equations.ts';
import { fitResidues, relocated, type Poles, type SharedPoles } from './residues.ts';
import type { MatrixProblem } from './terms.ts';

const RELOCATIONS = 4;
/** The relocations end once one changes the misfit by less than this share. */
const SETTLED = 0.03;
const FIRST_PAIRS = 3;
/** Each round adds this share of the modes so far, and at least two. */
const GROWTH = 0.4;
const PATIENCE = { atNoise: 1, aboveNoise: 2 };
/** Shorter delays to try, as phase at the highest line. Too long a one is beyond any stable model. */
const DELAY_CUTS = [1, 3];
/** Poles that take the place of integrators start at this share of the lowest line. */
const FREED = 0.3;

export interface PoleSearch {
  readonly problem: MatrixProblem;
  readonly criterion: Criterion;
  /** Of each rigid-body motion; found where undefined. */
  readonly integrators: number | undefined;
  readonly maxStates: number;
  readonly shouldStop: () => boolean;
}

/** The unknowns that a state will have once the residues are of rank one. */
const perState = ({ outputs, inputs }: MatrixProblem): number => outputs + inputs;

const scoreOf = (
  { problem, criterion }: PoleSearch,
  { sections, integrators, misfit }: SharedPoles,
): number =>
  criterion.score(
    misfit,
    totalOrder(sections) * perState(problem) + integrators * (perState(problem) - 1),
  );

/** Vector fitting. Its steps need not lower the misfit, so the best of them is returned. */
export function settlePoles(
  { problem, shouldStop }: PoleSearch,
  start: Poles,
  { movesDelay = true } = {},
): SharedPoles {
  let latest = fitResidues(problem, start);
  let best = latest;
  for (let step = 0; step < RELOCATIONS && start.sections.length > 0 && !shouldStop(); step++) {
    const from = latest;
    const next = attempt(() => {
      const shift = movesDelay && step > 0 ? from.delayStep / highest(problem.entries[0]) : 0;
      const poles = { ...from, delay: Math.max(0, from.delay + shift) };
      const sections = relocated(problem, poles);
      return sections && fitResidues(problem, { ...poles, sections });
    });
    if (!next) break;
    if (next.misfit < best.misfit) best = next;
    if (Math.abs(next.misfit - from.misfit) < SETTLED * from.misfit) break;
    latest = next;
  }
  return best;
}

/** Modes where the entries with the largest residuals lack one, none of them twice. */
export function missingModes(
  { entries }: MatrixProblem,
  residuals: readonly Spectrum[],
  delay: number,
  count: number,
): Section[] {
  const lag = delayedIntegrators(entries[0].omega, delay);
  const left = residuals.map((residual) => product(lag, residual));
  return range(count).map(() => {
    const sizes = left.map(squaredNorm);
    const worst = sizes.indexOf(Math.max(...sizes));
    const mode = missingMode(entries[worst], left[worst]);
    entries[0].omega.forEach((omega, k) => {
      if (Math.abs(Math.log(omega / mode.omega)) > 2 * (mode.damping ?? 0)) return;
      for (const residual of left) residual.fill(0, 2 * k, 2 * k + 2);
    });
    return mode;
  });
}

/** Drops sections one by one while the others can make up for them. */
function pruned({ problem, criterion }: PoleSearch, start: SharedPoles): SharedPoles {
  let fit = start;
  while (fit.sections.length > 0) {
    const { sections, misfit } = fit;
    const shares = lossesWithout(fit.fits, sections.map(orderOf)).map(
      (loss, i) => loss / criterion.worth(misfit, orderOf(sections[i]) * perState(problem)),
    );
    if (!(smallest(shares) < 1)) break;
    fit = fitResidues(problem, {
      ...fit,
      sections: sections.toSpliced(shares.indexOf(smallest(shares)), 1),
    });
  }
  return fit;
}

function grown(search: PoleSearch, start: SharedPoles, delay: number): SharedPoles {
  const { problem, criterion, maxStates } = search;
  let [best, latest] = [start, start];
  for (let useless = 0; !criterion.isExact(best.misfit) && !search.shouldStop(); useless++) {
    if (useless >= (criterion.isAboveNoise(best.misfit) ? PATIENCE.aboveNoise : PATIENCE.atNoise))
      break;
    const room =
      (Math.min(maxStates, problem.entries[0].omega.length / 2) - totalOrder(latest.sections)) >> 1;
    const count = Math.min(room, Math.max(2, Math.round(GROWTH * latest.sections.length)));
    if (count < 1) break;
    const sections = [
      ...latest.sections,
      ...missingModes(problem, latest.residuals, latest.delay, count),
    ];
    // While modes are missing, a free delay would drift off to stand in for their phase.
    latest = settlePoles(search, { ...latest, sections, delay }, { movesDelay: false });
    if (scoreOf(search, latest) < scoreOf(search, best) - MIN_GAIN) [best, useless] = [latest, -1];
  }
  return best;
}

/**
 * Finds the shared poles by vector fitting, adding modes while they pay. Then it tries shorter
 * delays, and slow poles in place of integrators. `maxStates` bounds the poles, not yet the states.
 */
export function findSharedPoles(
  search: PoleSearch,
  { integrators, delay }: Omit<Poles, 'sections'>,
): SharedPoles {
  const { problem, criterion } = search;
  const [low, high] = [lowest(problem.entries[0]), highest(problem.entries[0])];
  const sections = logSpaced(
    low,
    high,
    Math.min(FIRST_PAIRS, search.maxStates >> 1, problem.entries[0].omega.length >> 2) + 1,
  )
    .slice(1)
    .map((omega) => ({ omega, damping: 0.1 }));
  let best = grown(
    search,
    settlePoles(search, { sections, integrators, delay }, { movesDelay: false }),
    delay,
  );
  const attemptWith = (start: Poles): boolean => {
    const trial = pruned(search, settlePoles(search, start));
    const isBetter = scoreOf(search, trial) < scoreOf(search, best) - MIN_GAIN;
    if (isBetter) best = trial;
    return isBetter;
  };
  attemptWith(best);
  for (const cut of problem.isDelayGiven ? [] : DELAY_CUTS) {
    if (criterion.isAboveNoise(best.misfit) && best.delay > 0)
      attemptWith({ ...best, delay: Math.max(0, best.delay - cut / high) });
  }
  best = pruned(search, best);
  if (search.integrators !== undefined) return best;
  const slow = [realPole(FREED * low), { omega: FREED * low, damping: 0.5 }];
  for (let fewer = integrators - 1; fewer >= 0; fewer--) {
    attemptWith({
      ...best,
      integrators: fewer,
      sections: [slow[best.integrators - fewer - 1], ...best.sections],
    });
  }
  return best;
}
