// An H∞ gain as cones at single frequencies. Where a law breaks it between them, the grid method adds those
// peaks, and the exact method gives that piece the inequality of the whole band.
import { InputError } from '../../base/errors.ts';
import { range } from '../../base/numbers.ts';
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
const BETWEEN = [0.25, 0.6];
/** Of the Newton equations of the first grid. */
const MOST_PRODUCTS = 2e9;

/** A peak, and points between it and its neighbours on the grid, where the next law would put it. */
function around(hz: number, grid: readonly number[]): number[] {
  const ends = [grid.findLast((one) => one < hz) ?? hz, grid.find((one) => one > hz) ?? hz];
  return [hz, ...ends.flatMap((end) => BETWEEN.map((share) => hz + share * (end - hz)))];
}

export function bandRelaxation(basis: LawBasis, gain: BandGain, slot: Slot): Relaxation {
  const { loop, shape } = basis;
  const variables = spectrumVariables(basis);
  const level = affineOf([slot.level], 1, 1, () => 1);
  const firstGrid = bandGrid(loop, shape.order, gain.bandHz, FIRST_STEP);
  const entries = gain.left.rows * gain.right.columns;
  if (firstGrid.length * entries * variables.length * (variables.length + 200) > MOST_PRODUCTS) {
    throw new InputError(
      `"${gain.name}" has ${entries} entries at ${firstGrid.length} frequencies, in ${variables.length - 1} variables, which is too many: lower the order, or leave signals out with "toWeights".`,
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
  for (const spectrum of spectra) requireAt(grid, spectrum, firstGrid);
  const taken = spectra.map(() => firstGrid);
  const exact = new Map<number, Part>();
  return {
    parts: () => [blockPart(grid.toConic(level).blocks, slot.sharedCount), ...exact.values()],
    tighten(law, allowed) {
      const { value, peaks } = measureBand(loop, law, gain);
      const broken = range(spectra.length).filter(
        (k) => !exact.has(k) && peaks[k].some((peak) => peak.gain > allowed),
      );
      for (const k of broken) {
        if (gain.method === 'exact') exact.set(k, exactBandPart(basis, gain, spectra[k], slot));
        else {
          const high = peaks[k].filter((peak) => peak.gain > allowed);
          const added = mergedGrids(...high.map(({ hz }) => around(hz, taken[k])));
          requireAt(grid, spectra[k], added);
          taken[k] = mergedGrids(taken[k], added);
        }
      }
      return { value, hasGrown: broken.length > 0 };
    },
  };
}
