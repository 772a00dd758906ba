// An H∞ gain as cones at single frequencies. Where a law breaks it between them, the grid method adds those
// peaks, and the exact method gives that piece the inequality of the whole band.
import { InputError } from '../../base/errors.ts';
import { sum } from '../../base/numbers.ts';
import { figure } from '../../base/phrases.ts';
import { Affine } from '../../conic/affine.ts';
import { LmiProblem } from '../../conic/lmi.ts';
import { mergedGrids } from '../../lti/root-grid.ts';
import {
  affineOf,
  affineSpectrum,
  embedded,
  spectrumVariables,
  type Spectrum,
} from './affine-spectrum.ts';
import { bandGrid, measureBand, piecesOf, pointsAt } from './band-gain.ts';
import { exactBandPart, requireExactAffordable } from './exact-band.ts';
import type { BandGain } from './gains.ts';
import type { LawBasis } from './law-basis.ts';
import type { Relaxation, Slot } from './relaxation.ts';
import { blockPart, type Part } from './solver/part.ts';

const FIRST_STEP = 0.6;
/** Entries times frequencies, for a law with few variables. */
const FIRST_POINTS = 600;
const NEW_PEAKS = 40;
const BETWEEN = [0.25, 0.6];
/** Of the Newton equations of the first grid. */
const MOST_PRODUCTS = 2e9;
const CONE_OVERHEAD = 200;

/** A peak, and points between it and its neighbours on the grid, where the next law would put it. */
function around(hz: number, ...grids: (readonly number[])[]): number[] {
  const grid = mergedGrids(...grids);
  const ends = [grid.findLast((one) => one < hz) ?? hz, grid.find((one) => one > hz) ?? hz];
  return [hz, ...ends.flatMap((end) => BETWEEN.map((share) => hz + share * (end - hz)))];
}

export function bandRelaxation(basis: LawBasis, gain: BandGain, slot: Slot): Relaxation {
  const { loop, shape } = basis;
  const variables = spectrumVariables(basis);
  const level = affineOf([slot.level], 1, 1, () => 1);
  const firstGrid = bandGrid(loop, shape.order, gain.bandHz, FIRST_STEP);
  const entries = gain.left.rows * gain.right.columns;
  const sides = [gain.left.rows, gain.right.columns];
  const isMatrix = gain.norm === 'singular-value' && !sides.includes(1);
  const perVariable =
    entries * (variables.length + CONE_OVERHEAD) + (isMatrix ? (2 * sum(sides)) ** 3 : 0);
  if (firstGrid.length * variables.length * perVariable > MOST_PRODUCTS) {
    throw new InputError(
      `"${gain.name}" has ${entries} entries at ${firstGrid.length} frequencies, in ${variables.length - 1} variables, which is too many (the limit is ${figure(MOST_PRODUCTS)} products a step): lower the order, or leave signals out with "toWeights".`,
    );
  }
  if (gain.method === 'exact') requireExactAffordable(basis, gain);

  function requireAt(lmi: LmiProblem, spectrum: Spectrum, frequencyHz: readonly number[]): void {
    for (const z of pointsAt(frequencyHz, loop.plant.Ts)) {
      const terms = spectrum(z);
      const [{ rows, columns }] = terms;
      const [re, im] = (['re', 'im'] as const).map((side) =>
        affineOf(variables, rows, columns, (k, i, j) => terms[k].get(i, j)[side]),
      );
      if (rows === 1 || columns === 1) lmi.normAtMost(Affine.blocks([[re, im]]), level);
      else
        lmi.positive(
          Affine.symmetric([
            [level.timesIdentity(2 * columns)],
            [embedded(re, im), level.timesIdentity(2 * rows)],
          ]),
        );
    }
  }
  const grid = new LmiProblem();
  const spectra = piecesOf(gain).map(({ left, right }) =>
    affineSpectrum(basis, { left, right: right.scaled(1 / slot.scale) }),
  );
  // Many pieces take turns on the first grid.
  const stride = Math.ceil(
    (firstGrid.length * entries) / Math.max(FIRST_POINTS, 4 * variables.length),
  );
  const taken = spectra.map((_, k) => firstGrid.filter((_, point) => (point + k) % stride === 0));
  spectra.forEach((spectrum, k) => requireAt(grid, spectrum, taken[k]));
  const exact = new Map<number, Part>();
  return {
    parts: () => [blockPart(grid.toConic(level).blocks, slot.sharedCount), ...exact.values()],
    tighten(law, allowed) {
      const { value, peaks } = measureBand(loop, law, gain, allowed);
      const broken = peaks
        .flatMap((own, k) => (exact.has(k) ? [] : own.map((peak) => ({ ...peak, k }))))
        .filter((peak) => peak.gain > allowed)
        .sort((a, b) => b.gain - a.gain)
        .slice(0, Math.max(NEW_PEAKS, 2 * variables.length));
      for (const { k, hz } of broken) {
        if (gain.method === 'exact') {
          if (!exact.has(k)) exact.set(k, exactBandPart(basis, gain, spectra[k], slot));
        } else {
          const added = mergedGrids(around(hz, taken[k], firstGrid));
          requireAt(grid, spectra[k], added);
          taken[k] = mergedGrids(taken[k], added);
        }
      }
      return { value, hasGrown: broken.length > 0 };
    },
  };
}
