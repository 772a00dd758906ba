// By how much a spectrum stands out of its own floor.
import { logSpaced, median, sum, toDecibels } from '../../base/numbers.ts';
import { intervalOf } from '../../lti/interpolate.ts';

/** At two or more rising frequencies above 0 Hz, with amplitudes above zero. */
export interface AmplitudeSpectrum {
  readonly frequencyHz: readonly number[];
  readonly amplitude: readonly number[];
}

export interface GainCurve {
  /** With a constant ratio. */
  readonly frequencyHz: readonly number[];
  readonly db: readonly number[];
}

/** In the logarithm of the frequency. */
const CELL_WIDTH = 0.005;
/** The floor is the median over this factor to either side, so it follows any slope. */
const FLOOR_REACH = 3;

/** Each cell gets the mean power of its lines or, where it has none, what lies between its neighbours. */
function onLogGrid(
  { frequencyHz: lines, amplitude }: AmplitudeSpectrum,
  lowHz: number,
  highHz: number,
): GainCurve {
  const cells = Math.ceil(Math.log(highHz / lowHz) / CELL_WIDTH) + 1;
  const frequencyHz = logSpaced(lowHz, highHz, cells);
  const db = frequencyHz.map((hz) => {
    const [first, last] = [-0.5, 0.5].map((side) =>
      intervalOf(lines, hz * Math.exp(side * CELL_WIDTH)),
    );
    const inside = amplitude.slice(first + 1, last + 1);
    if (inside.length > 0)
      return toDecibels(sum(inside.map((value) => value ** 2)) / inside.length) / 2;
    const share = Math.log(hz / lines[first]) / Math.log(lines[first + 1] / lines[first]);
    return (1 - share) * toDecibels(amplitude[first]) + share * toDecibels(amplitude[first + 1]);
  });
  return { frequencyHz, db };
}

/** The height above `level`, or else above the running median, within a band that the lines cover. */
export function excessOver(
  spectrum: AmplitudeSpectrum,
  [lowHz, highHz]: readonly [number, number],
  level?: number,
): GainCurve {
  const lines = spectrum.frequencyHz;
  const { frequencyHz, db } = onLogGrid(
    spectrum,
    Math.max(lines[0], lowHz / FLOOR_REACH),
    Math.min(lines[lines.length - 1], highHz * FLOOR_REACH),
  );
  const floorAt = (k: number): number => {
    if (level !== undefined) return toDecibels(level);
    // A lopsided window would take a slope for a peak.
    const reach = Math.min(Math.round(Math.log(FLOOR_REACH) / CELL_WIDTH), k, db.length - 1 - k);
    return median(db.slice(k - reach, k + reach + 1));
  };
  const slack = Math.exp(CELL_WIDTH);
  const kept = frequencyHz.flatMap((hz, k) =>
    hz * slack >= lowHz && hz <= highHz * slack ? k : [],
  );
  return {
    frequencyHz: kept.map((k) => frequencyHz[k]),
    db: kept.map((k) => Math.max(0, db[k] - floorAt(k))),
  };
}
