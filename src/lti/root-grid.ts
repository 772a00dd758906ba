import { InputError } from '../base/errors.ts';
import { ascending, toHz, toRadPerSecond } from '../base/numbers.ts';
import { figure } from '../base/phrases.ts';
import { abs, complex, type Complex } from '../linalg/complex.ts';

/** A root whose damping ratio is below this lies on the stability boundary. */
export const UNDAMPED = 1e-12;
/** A step covers this share of the distance to the nearest root, or this many turns of a delay. */
const STEP_SHARE = 0.1;
const STEP_TURNS = 1 / 24;
const NYQUIST_GAP = 1e-4;
const MAX_TURNS = 20_000;

/**
 * Rising frequencies from `lowHz` > 0 to `highHz`, in steps so short that no factor s − root turns by
 * more than 6°: dense at each lightly damped root, and never on an undamped one.
 */
export function rootGrid(
  roots: readonly Complex[],
  lowHz: number,
  highHz: number,
  delay = 0,
): number[] {
  if (highHz * delay > MAX_TURNS) {
    throw new InputError(
      `A delay of ${figure(delay)} s is too long to follow up to ${figure(highHz)} Hz: check that it is given in seconds.`,
    );
  }
  const resonant = roots
    .filter(({ re, im }) => im > Math.abs(re))
    .map((root) => complex(toHz(Math.max(Math.abs(root.re), UNDAMPED * abs(root))), toHz(root.im)));
  const grid: number[] = [];
  for (let hz = lowHz; hz < highHz;) {
    let reach = hz;
    for (const { re, im } of resonant) reach = Math.min(reach, Math.sqrt(re ** 2 + (hz - im) ** 2));
    grid.push(hz);
    hz += Math.min(STEP_SHARE * reach, STEP_TURNS / delay);
  }
  return [...grid, highHz];
}

/** All the frequencies, rising and without repeats. */
export const mergedGrids = (...grids: readonly (readonly number[])[]): number[] =>
  grids
    .flat()
    .sort(ascending)
    .filter((hz, k, all) => k === 0 || hz > all[k - 1]);

/** A stand-in root that draws a grid to the Nyquist frequency, where a response turns real. */
export const nyquistMark = (nyquistHz: number): Complex =>
  complex(-toRadPerSecond(nyquistHz) * NYQUIST_GAP, toRadPerSecond(nyquistHz));
