// The plant of the loop check as a table, so that the tuner can work on what the check will see.
import { largest, logSpaced, toHz } from '../base/numbers.ts';
import { abs } from '../linalg/complex.ts';
import { Matrix } from '../linalg/matrix.ts';
import { isAtOrigin } from '../lti/offset-roots.ts';
import { mergedGrids } from '../lti/root-grid.ts';
import { staticGain } from '../lti/state-space.ts';
import type { TabulatedPlant } from '../synthesize/criteria/tabulated.ts';
import type { KnownPlant } from './checked-plant.ts';
import { gridOf, sampledLoop } from './sampled-loop.ts';

/** A pole with less damping than this may lie on either side of the axis. */
const BARELY_DAMPED = 1e-7;
const POINTS_PER_DECADE = 12;

/**
 * Every measured line, and the model outside their band: closely from `lowHz` or below up to `closeHz`,
 * and from there loosely up to `farHz`.
 */
export function tabulate(
  known: KnownPlant,
  lowHz: number,
  closeHz: number,
  farHz = closeHz,
): TabulatedPlant {
  const { rows: outputs, columns: inputs } = known.model.system.D;
  const loop = sampledLoop(known, staticGain(Matrix.identity(outputs), 0.5 / closeHz));
  const close = gridOf(loop, lowHz);
  const count = Math.ceil(POINTS_PER_DECADE * Math.log10(farHz / closeHz));
  const grid = mergedGrids(close, logSpaced(largest(close), farHz, count + 1).slice(1));
  return {
    response: {
      frequencyHz: Float64Array.from(grid),
      outputs,
      inputs,
      values: loop.plant.at(grid),
    },
    notStablePoles: loop.modelPoles.filter((pole) => {
      const width = BARELY_DAMPED * abs(pole);
      // Where there are lines, they show how a mode is damped that the model leaves undamped.
      const isShown = pole.re <= width && loop.plant.isMeasuredAt(toHz(Math.abs(pole.im)));
      return Number.isFinite(width) && pole.re >= -width && !isAtOrigin(pole) && !isShown;
    }),
  };
}
