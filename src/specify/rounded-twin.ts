// A search with many local minima amplifies rounding, so the last bits of a plant in metres can lead it
// elsewhere than those of the same plant in millimetres. The twin is the same to the last bit in any units.
import { range } from '../base/numbers.ts';
import { ALL, Matrix } from '../linalg/matrix.ts';
import { inContinuousTime } from '../lti/bilinear.ts';
import { disturbanceCount, errorCount, type GeneralizedPlant } from '../lti/generalized-plant.ts';
import { withGains } from '../lti/state-space.ts';
import { completedUnits, scalePlant, type ScaledPlant } from './scaling.ts';

/** Of 53. An entry's own rounding errors then change the result once in some 100,000 entries. */
const KEPT_BITS = 34;
/** With this sample time the bilinear map has no unit of its own. */
const UNIT_SAMPLE_TIME = 2;

/** Veltkamp's splitting. */
function shortened(value: number): number {
  const spread = value * (2 ** (53 - KEPT_BITS) + 1);
  return spread - (spread - value);
}

/** The first `shared` signals as one, then each of the others. */
const groups = (shared: number, all: number): [number, number][] => [
  [0, shared],
  ...range(all - shared).map((k): [number, number] => [shared + k, shared + k + 1]),
];

/**
 * The plant, scaled, with each entry changed by up to 6e-11 of itself. It is first divided by its own
 * largest entries, which unlike poles and gains carry no rounding errors of their own.
 */
export function roundedTwin(plant: GeneralizedPlant): ScaledPlant {
  const { A, B, C, D, Ts } = plant.system;
  const [nw, nz] = [disturbanceCount(plant), errorCount(plant)];
  const speed = Ts === null ? A.maxAbs() || 1 : 1;
  const [inputGroups, outputGroups] = [groups(nw, D.columns), groups(nz, D.rows)];
  const [[w, ...u], [z, ...y]] = completedUnits(
    Matrix.build(outputGroups.length, inputGroups.length, (i, j) =>
      D.slice(outputGroups[i], inputGroups[j]).maxAbs(),
    ),
    inputGroups.map((columns) => speed / B.slice(ALL, columns).maxAbs()),
    outputGroups.map((rows) => 1 / C.slice(rows).maxAbs()),
  );
  const even = withGains(
    Matrix.diagonal([...range(nz).map(() => z), ...y]),
    { A, B: B.scaled(1 / speed), C, D, Ts },
    Matrix.diagonal([...range(nw).map(() => w), ...u]),
  );
  const system = inContinuousTime({
    A: Ts === null ? A.map((value) => shortened(value / speed)) : A,
    B: even.B.map(shortened),
    C: even.C.map(shortened),
    D: even.D.map(shortened),
    Ts: Ts && UNIT_SAMPLE_TIME,
  });
  const { plant: scaled, units, gammaUnit } = scalePlant({ ...plant, system });
  return {
    plant: scaled,
    // `scaledAlike` leaves w as it is, so its factor goes to the other signals.
    units: {
      radPerSecond: units.radPerSecond * (Ts === null ? speed : UNIT_SAMPLE_TIME / Ts),
      controls: units.controls.map((unit, j) => (unit * u[j]) / w),
      measurements: units.measurements.map((unit, i) => unit * y[i] * w),
    },
    gammaUnit: gammaUnit / (w * z),
  };
}
