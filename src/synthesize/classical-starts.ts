// Where the searches for a PID and for a chain begin: classical loop shapes, and places for a notch.
import { range } from '../base/numbers.ts';
import { abs, complex } from '../linalg/complex.ts';
import { poles, type ContinuousSystem } from '../lti/state-space.ts';
import { prepareSweep } from '../lti/sweep.ts';
import type { ScaledAxis } from '../specify/four-block.ts';
import type { Notch } from '../specify/structures/pid.ts';
import type { Tuned } from './tuner/descent.ts';
import { resonantPeaks } from './tuner/loops.ts';

const RESONANT_DAMPING = 0.3;
const MODES_TRIED = 3;
/** The zeros of each start, (derivative, integral), over the bandwidth: for a mass, a lag and a spring. */
export const SHAPES = [
  [1 / 3, 1 / 5],
  [20, 1 / 5],
  [20, 5],
];
/** The loop gain at the bandwidth; the low one lets a loop start out beneath its resonances. */
export const START_GAINS = [0.9, 0.3];

/** With a stable controller, only one sign of the integral gain can give a stable loop. */
export function integralSign(
  G: ContinuousSystem,
  { integrator }: Pick<ScaledAxis, 'integrator'>,
): number {
  const nearZero = integrator / 1000;
  const beyond = poles(G).filter((pole) => pole.im === 0 && pole.re > nearZero).length;
  return (prepareSweep(G)([complex(nearZero)])[0] < 0 ? -1 : 1) * (-1) ** beyond;
}

/** A notch for each resonance of the cases, those with most loop gain first. */
export function notchesOnModes(
  models: readonly ContinuousSystem[],
  { rollOff }: Pick<ScaledAxis, 'rollOff'>,
): Notch[] {
  return models
    .flatMap((G) => {
      const sweep = prepareSweep(G);
      return poles(G)
        .filter((pole) => pole.im > 0 && Math.abs(pole.re) < RESONANT_DAMPING * abs(pole))
        .map((pole) => {
          const frequency = abs(pole);
          const gain = Math.hypot(...sweep([complex(frequency / 1000, frequency)]));
          const notch = {
            zero: { frequency, damping: 0.02 + Math.abs(pole.re) / frequency },
            pole: { frequency, damping: 0.5 },
          };
          return { notch, loopGain: (gain * frequency) / (1 + (frequency / rollOff) ** 2) };
        });
    })
    .sort((a, b) => b.loopGain - a.loopGain)
    .map(({ notch }) => notch);
}

/** A notch whose zeros and poles cancel: it changes nothing until it is tuned. */
export const neutralNotch = (frequency: number, damping: number): Notch => ({
  zero: { frequency, damping },
  pole: { frequency, damping },
});

/** One loop's roll-off, and the notches for its resonances. */
export interface NotchSite {
  readonly rollOff: number;
  readonly modes: readonly Notch[];
}

export const spareNotch = ({ rollOff }: NotchSite, k: number): Notch =>
  neutralNotch(rollOff * 1.3 ** k, 0.5);

/** The ways to place notch number `count`: on a mode, on a peak of the loop so far, or out of the way. */
export const notchPlacings = (
  best: Tuned,
  count: number,
): ((site: NotchSite) => Notch | undefined)[] => [
  ...range(MODES_TRIED + count - 1).map((k) => (site: NotchSite) => site.modes.at(k)),
  ...resonantPeaks(best, MODES_TRIED).map((frequency) => () => neutralNotch(frequency, 0.1)),
  (site) => spareNotch(site, 0),
];
